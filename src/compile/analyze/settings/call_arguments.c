#include "compile/analyze/settings/call_arguments.h"

#include <string.h>

#include "base/suggest.h"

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

static size_t count_parameters(const ParameterList *list) {
    size_t count = 0;
    while (count < MAX_PARAMETERS && list->parameters[count].label) {
        count++;
    }
    return count;
}

static void help_with_labels(Analyzer *analyzer, Report *report, const ParameterList *list,
                             const char *word) {
    Suggestion suggestion = {.word = word};
    Text offers = {.arena = analyzer->arena};
    size_t count = count_parameters(list);
    for (size_t i = 0; i < count; i++) {
        suggestion_offer(&suggestion, list->parameters[i].label);
        text_printf(&offers, "%s'%s'",
                    i == 0          ? ""
                    : i + 1 < count ? ", "
                                    : " and ",
                    list->parameters[i].example);
    }
    if (suggestion.best) {
        report_help(report, "did you mean '%s'?", suggestion.best);
    } else {
        report_help(report, "the named arguments are like %s", offers.bytes);
    }
}

static void refuse_unlabelled(Analyzer *analyzer, const Node *argument, const ParameterList *list) {
    const char *text = sources_at(analyzer->sources, argument->span.start);
    Report *report =
        reporter_error(analyzer->reporter, argument->span, "'%s' needs a name before it",
                       QUOTE(analyzer->reporter, argument->span));
    if (text[-1] == ',' && text[-2] >= '0' && text[-2] <= '9') {
        report_help(report, "if the comma is a decimal mark, write a point instead: '1.5'");
        return;
    }
    Text offers = {.arena = analyzer->arena};
    for (size_t i = 0; i < count_parameters(list); i++) {
        const Parameter *parameter = &list->parameters[i];
        if (parameter->quantity && value_fits(parameter->quantity, argument->parts)) {
            text_printf(&offers, "%s'%s %s'", offers.length ? " or " : "", parameter->label,
                        QUOTE(analyzer->reporter, argument->span));
        }
    }
    if (offers.length) {
        report_help(report, "write %s", offers.bytes);
    } else {
        help_with_labels(analyzer, report, list, "");
    }
}

static bool read_labelled(Analyzer *analyzer, const Node *call, const Node *argument,
                          const ParameterList *list, CallArguments *arguments) {
    const char *label = name_text(analyzer->names, argument->name);
    size_t index = 0, count = count_parameters(list);
    while (index < count && strcmp(label, list->parameters[index].label) != 0) {
        index++;
    }
    if (index == count) {
        Report *report =
            reporter_error(analyzer->reporter, argument->span, "'%s' has no argument '%s'",
                           name_text(analyzer->names, call->name), label);
        help_with_labels(analyzer, report, list, label);
        return false;
    }
    if (arguments->given[index]) {
        report_help(
            reporter_error(analyzer->reporter, argument->span, "'%s' is given twice", label),
            "remove one of them");
        return false;
    }
    arguments->given[index] = argument;
    const Parameter *parameter = &list->parameters[index];
    Node whole;
    return !parameter->quantity ||
           value_read(analyzer,
                      (ErrorContext){parameter->label, parameter->example, argument->span},
                      parameter->quantity, arguments_value(argument->parts, &whole),
                      &arguments->values[index]);
}

bool arguments_read(Analyzer *analyzer, const Node *call, const ParameterList *list,
                    size_t max_unlabelled, CallArguments *arguments) {
    bool is_valid = true;
    size_t unlabelled = 0;
    for (const Node *argument = call->parts; argument; argument = argument->next) {
        if (argument->kind == NODE_LABEL) {
            is_valid = read_labelled(analyzer, call, argument, list, arguments) && is_valid;
        } else if (argument->kind != NODE_UNLABELLED) {
            return false;
        } else if (++unlabelled > max_unlabelled) {
            refuse_unlabelled(analyzer, argument, list);
            return false;
        }
    }
    return is_valid;
}
