/* The symbol table, and the constants that steps share. */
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
