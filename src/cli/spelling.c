#include "cli/spelling.h"

#include <stdlib.h>
#include <string.h>

#include "cli/memory.h"
#include "cli/report.h"

bool spelling_is_near(const char *typed, const char *word) {
    while (*typed && *typed == *word) {
        typed++;
        word++;
    }
    if (!*typed || !*word) {
        return strlen(typed) + strlen(word) <= 1;
    }
    bool is_swapped =
        typed[0] == word[1] && typed[1] == word[0] && strcmp(typed + 2, word + 2) == 0;
    return is_swapped || strcmp(typed + 1, word) == 0 || strcmp(typed, word + 1) == 0 ||
           strcmp(typed + 1, word + 1) == 0;
}

void spelling_report(const char *kind, const char *typed, const char *suggestion,
                     const char *help) {
    char *question = suggestion ? string_format("did you mean '%s'?", suggestion) : NULL;
    report_error(STATUS_USAGE, question ? question : help, "unknown %s '%s'", kind, typed);
    free(question);
}
