#include "compile/arguments.h"

#include <string.h>

#include "source/suggest.h"

const Node *arguments_value(const Node *first, Node *whole) {
    if (!first || !first->next) {
        return first;
    }
    *whole = (Node){.kind = NODE_PLUS, .span = first->span};
    for (const Node *node = first; node; node = node->next) {
        whole->span.start =
            node->span.start < whole->span.start ? node->span.start : whole->span.start;
        whole->span.end = node->span.end > whole->span.end ? node->span.end : whole->span.end;
    }
    return whole;
}

static size_t count_parameters(const Signature *signature) {
    size_t count = 0;
    while (count < MAX_PARAMETERS && signature->parameters[count].label) {
        count++;
    }
    return count;
}

static void help_with_labels(Speller *speller, Report *report, const Signature *signature,
                             const char *word) {
    Suggestion suggestion = {.word = word};
    Text list = {.arena = speller->arena};
    size_t count = count_parameters(signature);
    for (size_t i = 0; i < count; i++) {
        suggestion_offer(&suggestion, signature->parameters[i].label);
        text_printf(&list, "%s'%s'",
                    i == 0          ? ""
                    : i + 1 < count ? ", "
                                    : " and ",
                    signature->parameters[i].example);
    }
    if (suggestion.best) {
        report_help(report, "did you mean '%s'?", suggestion.best);
    } else {
        report_help(report, "the named arguments are like %s", list.bytes);
    }
}

static void refuse_unlabelled(Speller *speller, const Node *argument, const Signature *signature) {
    const char *text = sources_at(speller->sources, argument->span.start);
    Report *report =
        reporter_error(speller->reporter, argument->span, "'%s' needs a name before it",
                       QUOTE(speller->reporter, argument->span));
    if (text[-1] == ',' && text[-2] >= '0' && text[-2] <= '9') {
        report_help(report, "if the comma is a decimal mark, write a point instead: '1.5'");
        return;
    }
    Text offers = {.arena = speller->arena};
    for (size_t i = 0; i < count_parameters(signature); i++) {
        const Parameter *parameter = &signature->parameters[i];
        if (parameter->quantity && value_fits(parameter->quantity, argument->parts)) {
            text_printf(&offers, "%s'%s %s'", offers.length ? " or " : "", parameter->label,
                        QUOTE(speller->reporter, argument->span));
        }
    }
    if (offers.length) {
        report_help(report, "write %s", offers.bytes);
    } else {
        help_with_labels(speller, report, signature, "");
    }
}

static bool read_labelled(Speller *speller, const Node *call, const Node *argument,
                          const Signature *signature, Arguments *arguments) {
    const char *label = name_text(speller->names, argument->name);
    size_t index = 0, count = count_parameters(signature);
    while (index < count && strcmp(label, signature->parameters[index].label) != 0) {
        index++;
    }
    if (index == count) {
        Report *report =
            reporter_error(speller->reporter, argument->span, "'%s' has no argument '%s'",
                           name_text(speller->names, call->name), label);
        help_with_labels(speller, report, signature, label);
        return false;
    }
    if (arguments->given[index]) {
        report_help(reporter_error(speller->reporter, argument->span, "'%s' is given twice", label),
                    "remove one of them");
        return false;
    }
    arguments->given[index] = argument;
    const Parameter *parameter = &signature->parameters[index];
    Node whole;
    return !parameter->quantity ||
           value_read(speller, (Subject){parameter->label, parameter->example, argument->span},
                      parameter->quantity, arguments_value(argument->parts, &whole),
                      &arguments->values[index]);
}

bool arguments_read(Speller *speller, const Node *call, const Signature *signature,
                    size_t max_unlabelled, Arguments *arguments) {
    bool is_valid = true;
    size_t unlabelled = 0;
    for (const Node *argument = call->parts; argument; argument = argument->next) {
        if (argument->kind == NODE_LABEL) {
            is_valid = read_labelled(speller, call, argument, signature, arguments) && is_valid;
        } else if (argument->kind != NODE_UNLABELLED) {
            return false;
        } else if (++unlabelled > max_unlabelled) {
            refuse_unlabelled(speller, argument, signature);
            return false;
        }
    }
    return is_valid;
}
