/* The core jumps only when memory runs out. Here that ends the worker, which the page replaces. */
#ifndef WASM_SETJMP_H
#define WASM_SETJMP_H

#include "../host.h"

typedef char jmp_buf[1];

#define setjmp(buffer) ((void)(buffer), 0)
#define longjmp(buffer, value) ((void)(buffer), host_out_of_memory())

#endif
