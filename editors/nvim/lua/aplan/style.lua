local server = require('aplan.server')

local M = {}

M.names = { 'plain', 'min', 'mid', 'max', 'disp', 'notation', 'j', 'table' }

---The style chosen with `:Aplan style`. Until then the server's settings decide.
---@type string?
M.chosen = nil

---Makes a server's hovers follow the chosen style.
---@param client vim.lsp.Client
function M.apply(client)
  if M.chosen and M.chosen ~= vim.tbl_get(client.settings, 'aplan', 'style') then
    client.settings = vim.tbl_deep_extend('force', client.settings, { aplan = { style = M.chosen } })
    client:notify('workspace/didChangeConfiguration', { settings = client.settings })
  end
end

---@return string
local function following()
  local current = M.chosen or vim.tbl_get(vim.lsp.config.aplan, 'settings', 'aplan', 'style')
  current = vim.list_contains(M.names, current) and current or 'min'
  return M.names[(vim.fn.index(M.names, current) + 1) % #M.names + 1]
end

---@param name? string The next style, if left out.
function M.choose(name)
  M.chosen = name or following()
  vim.iter(server.clients()):each(M.apply)
  vim.notify('aplan: style ' .. M.chosen)
end

return M
