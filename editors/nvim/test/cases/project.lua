local files = {
  ['.git/HEAD'] = '',
  ['Utils/Trim.aplf'] = "r←Trim y\n⍝ Drops the blanks\nr←y~' '",
  ['Report.aplf'] = 'Report title\nUtils.Trim titel',
}

---@type aplan.test.Case[]
return {
  {
    'a function of another file has a hover, and its rename moves the file',
    name = 'Main.aplf',
    text = 'Main;U\nU←Utils\nU.Trim 1',
    files = files,
    function(editor)
      editor:await_server()
      editor:type('3GfTK')
      editor:sees('r←Trim y\n⍝ Drops the blanks')
      editor:type(":lua vim.lsp.buf.rename('Strip')<CR>")
      editor:holds_text('Main;U\nU←Utils\nU.Strip 1')
      editor:type(':wall<CR>')
      editor:finds("vim.fn.glob('Utils/*')", 'Utils/Strip.aplf')
      editor:finds("vim.fn.readfile('Utils/Strip.aplf')[1]", 'r←Strip y')
      editor:finds("vim.fn.readfile('Report.aplf')[2]", 'Utils.Strip titel')
    end,
  },
  {
    'a rename makes the certain edits, and lists the doubtful ones',
    name = 'Main.aplf',
    text = "Main\nUtils.Trim⍎'Utils.Trim 1'",
    files = files,
    function(editor)
      editor:await_server()
      editor:type('2GfTgrn<C-u>Squeeze<CR>')
      editor:holds_text("Main\nUtils.Squeeze⍎'Utils.Trim 1'")
      editor:sees('The text on line 2 has `Trim`, and may be used as a name. If so, write')
      editor:type(':cfirst<CR>cwSqueeze<Esc>')
      editor:holds_text("Main\nUtils.Squeeze⍎'Utils.Squeeze 1'")
    end,
  },
  {
    'a rename is refused after its prompt, so the new name runs as no commands',
    text = '1 2 3',
    function(editor)
      editor:await_server()
      editor:type('grn<C-u>dd<CR>')
      editor:was_told('There is no name here to rename.')
      editor:holds_text('1 2 3')
    end,
  },
  {
    'a file is moved with the paths into it and out of it',
    name = 'Main.aplf',
    text = 'Main\nReport Utils.Trim 1',
    files = files,
    function(editor)
      editor:await_server()
      editor:type(':Aplan move Utils/Start.aplf<CR>')
      editor:holds_text('Start\n##.Report Trim 1')
      editor:finds("vim.fn.glob('**/[MS]*.aplf')", 'Utils/Start.aplf')
    end,
  },
  {
    'lines are extracted into a file of their own',
    name = 'Main.aplf',
    text = 'r←Main y;t\nt←y+1\nr←t×t',
    files = files,
    function(editor)
      editor:finds('#vim.diagnostic.get()', 1)
      local extract = "{ apply = true, context = { only = { 'refactor.extract' } } }"
      editor:type('2GVj<Cmd>lua vim.lsp.buf.code_action(' .. extract .. ')<CR>')
      editor:holds_text('r←Main y\nr←Extracted y')
      editor:type('<Esc>:wall<CR>')
      editor:finds("vim.fn.readfile('Extracted.aplf')", { 'r←Extracted y;t', 't←y+1', 'r←t×t' })
    end,
  },
  {
    'the problems of closed files are listed',
    name = 'Main.aplf',
    files = files,
    function(editor)
      editor:finds('#vim.diagnostic.get()', 1)
      editor:type(':lua vim.diagnostic.setqflist()<CR>')
      editor:sees('Report.aplf|2 col 12-17 warning| nothing in the project defines `titel`')
      editor:type('<CR>')
      editor:await_server()
      editor:type('cwtitle<Esc>')
      editor:finds('#vim.diagnostic.get()', 0)
    end,
  },
  {
    'an old diagnostic of the baseline is faded, and stays so when its line moves',
    name = 'Main.aplf',
    text = 'Main title\ntitel\ntilte',
    files = {
      ['aplan.toml'] = "baseline = 'old.txt'",
      ['old.txt'] = 'aplan baseline 1\n[Main.aplf]\nundefined-name in Main: «titel»',
    },
    function(editor)
      editor:await_server()
      editor:type('ggo1<Esc>')
      local first = '(vim.diagnostic.get(0, { severity = %d })[1] or {}).lnum'
      editor:finds(first:format(vim.diagnostic.severity.HINT), 2)
      editor:finds(first:format(vim.diagnostic.severity.WARN), 3)
      editor:finds("vim.inspect(vim.inspect_pos(0, 2, 0).extmarks):find('DiagnosticUnnecessary') ~= nil", true)
    end,
  },
  {
    'a warning is shown once, and goes when another file mends it',
    name = 'Main.aplf',
    text = 'Main\nFromat 1',
    files = { ['.git/HEAD'] = '', ['Format.aplf'] = '{⍵}' },
    function(editor)
      editor:sees('W Fromat 1')
      editor:finds('#vim.diagnostic.get(0)', 1)
      vim.fn.writefile({ '{⍵}' }, editor.folder .. '/Fromat.aplf')
      editor:sees_no('W Fromat 1')
      editor:finds('#vim.diagnostic.get(0)', 0)
    end,
  },
  {
    "the user's own .linkconfig marks no project",
    name = 'Main.aplf',
    files = { ['.linkconfig'] = '{}' },
    init = 'vim.env.HOME = vim.fn.getcwd()',
    function(editor)
      editor:await_server()
      editor:finds("vim.lsp.get_clients({ name = 'aplan' })[1].root_dir == nil", true)
    end,
  },
}
