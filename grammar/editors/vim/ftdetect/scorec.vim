" Scala and SuperCollider use .sc too. Their files are left as Vim detected them.
function! s:Detect() abort
  let foreign = '\v^\s*(import|val|var|def|object|class)\s+\w+\s*[.=(:;,]|^[^/"]*;\s*$'
  if match(getline(1, 100), foreign) < 0
    " Vim has already taken the file for Scala, whose plugin does not undo itself.
    unlet! b:did_ftplugin b:did_indent
    setlocal indentexpr< formatoptions< shiftwidth< softtabstop< expandtab<
    setlocal filetype=scorec
  endif
endfunction

autocmd BufNewFile,BufRead *.sc call s:Detect()
