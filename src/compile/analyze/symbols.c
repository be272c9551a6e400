/* The symbol table, and the constants that steps share. */
#include <string.h>

#include "compile/analyze/analyzer.h"

Binding *analyzer_binding(Analyzer *analyzer, NameId name) {
    while (analyzer->bindings.count <= name) {
        VECTOR_PUSH(analyzer->arena, &analyzer->bindings, NULL);
    }
    Binding **binding = &analyzer->bindings.items[name];
    if (!*binding) {
        *binding = ARENA_NEW(analyzer->arena, Binding);
    }
    return *binding;
}

const void *analyzer_share(Analyzer *analyzer, const void *bytes, size_t size) {
    uint32_t index = interner_add(&analyzer->shared, bytes, size);
    return analyzer->shared.entries.items[index].bytes;
}

const Length *analyzer_share_length(Analyzer *analyzer, LengthKind kind, Fraction amount) {
    Length length;
    memset(&length, 0, sizeof length);
    length.kind = kind;
    length.amount = amount;
    return analyzer_share(analyzer, &length, sizeof length);
}
