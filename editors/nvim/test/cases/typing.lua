---It gets a hint, which shows that the server is there.
local start = 'w←h←1+1'

local function ready(editor)
  editor:sees('⇒ 2')
  editor:type('o')
end

local function suggests(editor, word)
  editor:finds("vim.tbl_get(vim.fn.complete_info({ 'items' }), 'items', 1, 'word')", word)
end

local function sample(name)
  return table.concat(vim.fn.readfile('../../tests/typing/' .. name), '\n')
end

local function types_the_sample(ms_per_key)
  return {
    ('a function, a class and a namespace come out as typed, at %d ms a key'):format(ms_per_key),
    text = start,
    init = 'vim.o.shiftwidth = 4',
    function(editor)
      ready(editor)
      editor:type_text(sample('keys.txt'), ms_per_key)
      local text = start .. '\n' .. sample('text.apl')
      if ms_per_key > 0 then
        return editor:holds_text(text)
      end
      -- Keys that wait in a queue raise no events, so nothing indents them.
      local unindented = text:gsub('\n +', '\n')
      editor:finds("vim.tbl_map(vim.trim, vim.fn.getline(1, '$'))", vim.split(unindented, '\n'))
    end,
  }
end

---@type aplan.test.Case[]
return {
  types_the_sample(0),
  types_the_sample(140),
  {
    'a typed closer goes back to its opener',
    text = start,
    init = 'vim.o.shiftwidth = 2',
    function(editor)
      ready(editor)
      editor:type_text(':If w\nf←{\n⍵\n}h\n:ElseIf h', 140)
      local text = start .. '\n:If w\n  f←{\n    ⍵\n  }h\n:ElseIf h'
      editor:holds_text(text)
      editor:type_text('\nw\n:EndIf', 140)
      editor:type('<Esc>')
      editor:holds_text(text .. '\n  w\n:EndIf')
    end,
  },
  {
    'Enter starts a line while a menu is open',
    text = start,
    function(editor)
      ready(editor)
      editor:type('y`[`l')
      editor:finds('vim.fn.pumvisible()', 1)
      editor:type('I')
      editor:sees('⎕IO')
      editor:type_text('\n:Els', 140)
      suggests(editor, ':Else')
      editor:type('<Down><CR>z')
      editor:holds_text(start .. '\ny←⎕I\n:Els\nz')
    end,
  },
  {
    'glyphs come without a server, and in a block, a repeat and a macro',
    text = 'a\nb\nc\nd\ne',
    without_server = true,
    function(editor)
      editor:was_told('cannot find')
      editor:type('<C-v>j$A`[`i6<Esc>3GqqA`[2 3`r0 ` r<Esc>qj.j@q')
      editor:holds_text('a←⍳6\nb←⍳6\nc←2 3⍴0 `r\nd←2 3⍴0 `r\ne←2 3⍴0 `r')
    end,
  },
  {
    'the prefix twice searches by name, and text keeps its backticks',
    text = start,
    function(editor)
      ready(editor)
      editor:type('``')
      editor:sees('diamond')
      editor:type('gradeu')
      suggests(editor, '⍋')
      editor:type('<C-y>')
      editor:sees('⍋')
      editor:type_text("'`r", 140)
      suggests(editor, '⍴')
      editor:type("<C-y> `r' ` r `, see `r` and ```")
      editor:holds_text(start .. "\n⍋'⍴ `r' `r ⍝ see `r` and ```")
    end,
  },
  {
    'the prefix shows the keys, and a key without a glyph keeps its meaning',
    text = start,
    function(editor)
      ready(editor)
      editor:type('`')
      editor:sees('`[ left arrow')
      editor:type('r`A`<BS>`<Esc>x')
      editor:holds_text(start .. '\n⍴`A')
    end,
  },
  {
    "the user's mappings stay theirs",
    text = start,
    init = "vim.cmd([[inoremap [ []<Left>]]) vim.cmd('inoremap <CR> !') vim.cmd('inoremap `z mine')",
    function(editor)
      ready(editor)
      editor:type('x`[`z[1<CR>')
      editor:holds_text(start .. '\nx←mine[1!]')
      editor:finds("vim.api.nvim_buf_get_keymap(0, 'i')", {})
    end,
  },
  {
    'a completion plugin that loads late has the menu to itself',
    text = start,
    init = "vim.api.nvim_create_autocmd('InsertEnter', { callback = function() package.loaded.cmp = {} end })",
    function(editor)
      editor:finds('vim.bo.completeopt', 'menuone,noinsert,popup')
      ready(editor)
      editor:finds('vim.bo.completeopt', '')
    end,
  },
  {
    'aplan.toml and the settings choose the keys',
    text = start,
    init = "vim.lsp.config('aplan', { settings = { aplan = { keyboard = { prefix = '<', layout = 'uk' } } } })",
    project = "keyboard.layout = 'de_DE'",
    function(editor)
      ready(editor)
      editor:type('x<lt>ü<lt>z<lt>3<lt><lt><lt><lt>ä`r')
      editor:holds_text(start .. '\nx←↑<⊢⍕`r')
    end,
  },
  {
    'a setting restores the menu',
    text = start,
    project = "keyboard.mode = 'menu'",
    function(editor)
      ready(editor)
      editor:type('2 3`')
      editor:finds('vim.fn.pumvisible()', 1)
      editor:type('r')
      suggests(editor, '⍴')
      editor:sees('2 3`r')
      editor:type('<C-y>0')
      editor:holds_text(start .. '\n2 3⍴0')
    end,
  },
}
