if vim.g.loaded_aplan then
  return
end
vim.g.loaded_aplan = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('aplan needs Neovim 0.11 or later', vim.log.levels.WARN)
  return
end

local extensions = { 'apl', 'apla', 'aplc', 'aplf', 'apli', 'apln', 'aplo', 'apls', 'dyalog', 'mipage' }
for _, extension in ipairs(extensions) do
  -- An extension matches only in its own letter case, and files from Windows may have any.
  local in_any_case = extension:gsub('%a', function(letter)
    return '[' .. letter .. letter:upper() .. ']'
  end)
  vim.filetype.add({
    extension = { [extension] = 'apl' },
    pattern = { ['.*%.' .. in_any_case] = { 'apl', { priority = -1 } } },
  })
end

vim.lsp.enable('aplan')

-- Not `on_attach`, which a user's own would replace.
vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('aplan', {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'aplan' then
      require('aplan').attach(client, event.buf)
    end
  end,
})

vim.api.nvim_create_user_command('Aplan', function(command)
  require('aplan.command').run(command.fargs)
end, {
  nargs = '+',
  bar = true,
  desc = 'Preview, copy and paste APL arrays',
  complete = function(_, line, column)
    return require('aplan.command').complete(line:sub(1, column))
  end,
})
