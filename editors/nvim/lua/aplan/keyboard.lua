-- The keyboard in force in a buffer. It needs no server, except to learn what aplan.toml sets.
local M = {}

---@class aplan.KeyboardSettings
---@field layout? string
---@field prefix? string
---@field mode? string

---@class aplan.Keyboard
---@field prefix string
---@field glyphs table<string, string> The glyph of each key.

---@type { names: string[], glyphs: table<string, string> }[]?
local layouts

---@return { names: string[], glyphs: table<string, string> }[]
local function read_layouts()
  local path = vim.api.nvim_get_runtime_file('lua/aplan/layouts.json', false)[1]
  return vim.tbl_map(function(layout)
    local glyphs = {}
    for pair in table.concat(layout.rows, ' '):gmatch('[^ ]+') do
      glyphs[vim.fn.strcharpart(pair, 0, 1)] = vim.fn.strcharpart(pair, 1)
    end
    return { names = layout.names, glyphs = glyphs }
  end, vim.json.decode(table.concat(vim.fn.readfile(path))))
end

---The keyboard settings in the user's LSP configuration, whether or not they are under an `aplan` key.
---@param buffer integer
---@return aplan.KeyboardSettings
local function users_settings(buffer)
  local client = require('aplan.server').clients(buffer)[1]
  local config = client and client.config or vim.lsp.config.aplan
  for _, given in ipairs({ client and client.settings or config.settings or {}, config.init_options or {} }) do
    local keyboard = vim.tbl_get(given, 'aplan', 'keyboard') or given.keyboard
    if type(keyboard) == 'table' then
      return keyboard
    end
  end
  return {}
end

---The buffer's keyboard, or `nil` in menu mode. As in the server, an invalid setting keeps its default.
---@param buffer integer
---@return aplan.Keyboard?
function M.of(buffer)
  local settings = vim.tbl_extend('force', users_settings(buffer), vim.b[buffer].aplan_keyboard or {})
  if settings.mode == 'menu' then
    return nil
  end
  layouts = layouts or read_layouts()
  local layout = vim.iter(layouts):find(function(known)
    return vim.list_contains(known.names, settings.layout)
  end)
  local prefix = settings.prefix
  local is_character = type(prefix) == 'string' and vim.fn.strchars(prefix) == 1 and prefix:byte() > 32
  return { prefix = is_character and prefix or '`', glyphs = (layout or layouts[1]).glyphs }
end

---Handles `aplan/keyboard`.
---@param notice { uri: string, keyboard: aplan.KeyboardSettings }
function M.announced(_, notice)
  vim.b[vim.uri_to_bufnr(notice.uri)].aplan_keyboard = notice.keyboard
end

return M
