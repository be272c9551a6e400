" :make checks the current score and jumps to its first error.
if exists('current_compiler')
  finish
endif
let current_compiler = 'scorec'

CompilerSet makeprg=scorec\ lint\ %:S
" In order: the excerpt, which is dropped; diagnostics with and without a place; help.
CompilerSet errorformat=%-G%\\s%#%\\d%#\ \|%.%#
CompilerSet errorformat+=%f:%l:%c:\ %trror:\ %m,%f:%l:%c:\ %tarning:\ %m,%f:%l:%c:\ %tote:\ %m
CompilerSet errorformat+=%+Ghelp:\ %m
