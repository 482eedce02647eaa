-- `:Aplan open`: the whole array at the cursor. One that is too large comes a page at a time.
local heading = require('aplan.heading')
local scratch = require('aplan.scratch')
local server = require('aplan.server')
local style = require('aplan.style')

local api = vim.api
local M = {}

local namespace = api.nvim_create_namespace('aplan.window')
local anchors = api.nvim_create_namespace('aplan.window.anchor')

---The most cells that the server puts in one page.
local page_rows, page_columns = 500, 200

---A row and a column of the array, from 0.
---@alias aplan.Place { row: integer, column: integer }

---@class aplan.Array
---@field buffer integer Its source.
---@field at lsp.TextDocumentPositionParams A place in it.
---@field is_stale? boolean Whether APL code was edited since.
---@field page table The server's answer.

---@param place? aplan.Place
---@return table window
local function around(place)
  return {
    row = math.max(0, (place and place.row or 0) - page_rows / 2),
    column = math.max(0, (place and place.column or 0) - page_columns / 2),
    rows = page_rows,
    columns = page_columns,
  }
end

---Whether the page has `place`, and all its neighbours that the array has.
---@param page table
---@param place aplan.Place
---@return boolean
local function surrounds(page, place)
  local function along(index, start, count, total)
    return math.max(0, index - 1) >= start and math.min(total - 1, index + 1) < start + count
  end
  local window = page.window
  return along(place.row, window.row, window.rows, page.rows)
    and along(place.column, window.column, window.columns, page.columns)
end

---@param page table
---@return string[]
local function title(page)
  local function part(name, start, count, total)
    return count < total and ('%s %d–%d'):format(name, start + 1, start + count) or ''
  end
  local window = page.window
  local rows = part('rows', window.row, window.rows, page.rows)
  local columns = part('columns', window.column, window.columns, page.columns)
  return { page.title, page.summary, rows, columns, unpack(page.notes or {}) }
end

---@class aplan.ArrayView
---@field style? string
---@field array aplan.Array
---@field scratch aplan.Scratch
---@field set_heading fun(lines: string[])
local View = {}
View.__index = View

---@param ask aplan.Ask
---@param buffer integer
---@param at lsp.TextDocumentPositionParams
---@param fields table
---@return aplan.Array?
function View:fetch(ask, buffer, at, fields)
  local params = vim.tbl_extend('error', at, fields, { style = self.style or style.chosen })
  local page = ask('aplan/array', params, buffer)
  return page and { buffer = buffer, at = at, page = page }
end

---Fetches the array at the cursor. Reuses the page on show if it is up to date and has the cursor's cell.
---@param ask aplan.Ask
---@return aplan.Array?
---@return aplan.Place? cursor
function View:fetch_at_cursor(ask)
  local buffer, at, shown = api.nvim_get_current_buf(), server.cursor(), self.array
  local probe = self:fetch(ask, buffer, at, { window = { rows = 1, columns = 1 }, cursor = at.position })
  if not probe then
    return
  end
  local cursor = probe.page.cursor
  local is_shown = shown and not shown.is_stale and shown.buffer == buffer
  if is_shown and vim.deep_equal(shown.page.range, probe.page.range) then
    if not cursor or surrounds(shown.page, cursor) then
      return shown, cursor
    end
  end
  return self:fetch(ask, buffer, at, { window = around(cursor), whole = true }), cursor
end

---Marks the array's place in its source, so that the place moves with edits.
function View:anchor()
  local buffer, position = self.array.buffer, self.array.at.position
  local line = api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1] or ''
  local byte = vim.str_byteindex(line, server.encoding(buffer), position.character, false)
  api.nvim_buf_set_extmark(buffer, anchors, position.line, byte, { id = 1, strict = false })
end

---Fetches another part of the array on show.
---@param ask aplan.Ask
---@param fields table
---@return aplan.Array?
function View:fetch_again(ask, fields)
  local buffer = self.array.buffer
  if not api.nvim_buf_is_loaded(buffer) then
    return
  end
  local line, byte = unpack(api.nvim_buf_get_extmark_by_id(buffer, anchors, 1, {}))
  local text = api.nvim_buf_get_lines(buffer, line, line + 1, false)[1] or ''
  local position = { line = line, character = vim.str_utfindex(text, server.encoding(buffer), byte, false) }
  return self:fetch(ask, buffer, { textDocument = self.array.at.textDocument, position = position }, fields)
end

---@param array? aplan.Array
---@param place? aplan.Place The cell to bring into view.
function View:show(array, place)
  if array and array ~= self.array then
    self.array = array
    self:anchor()
    self.scratch:show(title(array.page), array.page.lines)
    self.set_heading(vim.list_slice(array.page.lines, 1, array.page.heading or 0))
  end
  api.nvim_buf_clear_namespace(self.scratch.buffer, namespace, 0, -1)
  local cells = vim.tbl_filter(function(cell)
    return place and cell.row == place.row and cell.column == place.column
  end, self.array.page.cells)
  for index, cell in ipairs(cells) do
    local start, stop = self:byte(cell.line, cell.start), self:byte(cell.line, cell['end'])
    api.nvim_buf_set_extmark(self.scratch.buffer, namespace, cell.line, start, { end_col = stop, hl_group = 'Search' })
    if index == 1 then
      api.nvim_win_set_cursor(self.scratch:window(), { cell.line + 1, start })
    end
  end
end

---@param line integer From 0.
---@param offset integer In the server's units.
---@return integer
function View:byte(line, offset)
  return vim.str_byteindex(self.array.page.lines[line + 1], server.encoding(self.array.buffer), offset, false)
end

---The cell under the scratch window's cursor, or else the nearest before it.
---@return table?
function View:cell_under_cursor()
  local line, byte = unpack(api.nvim_win_get_cursor(0))
  local found = self.array.page.cells[1]
  for _, cell in ipairs(self.array.page.cells) do
    local starts_line = cell.line > found.line
    if cell.line >= line then
      break
    elseif starts_line or self:byte(cell.line, cell.start) <= byte then
      found = cell
    end
  end
  return found
end

---Loads the page around `place`, unless the current page has that cell and its neighbours.
---@param place? aplan.Place
---@return boolean turned
function View:turn_to(place)
  local array = self.array
  if not place or surrounds(array.page, place) then
    return false
  end
  local ok, turned = pcall(self.fetch_again, self, server.request, { window = around(place) })
  self:show(ok and turned or nil, place)
  return true
end

function View:bind()
  self.scratch:follow(function(ask, was_edited)
    local shown = self.array
    shown.is_stale = shown.is_stale or was_edited
    local array, cursor = self:fetch_at_cursor(ask)
    if not array and shown.is_stale then
      array = self:fetch_again(ask, { window = shown.page.window, whole = true })
    end
    self:show(array, cursor)
  end)
  self.scratch:map('<CR>', 'Go to the source of the cell', function()
    local cell = self:cell_under_cursor() or {}
    local window = { row = cell.row, column = cell.column, rows = 1, columns = 1 }
    local ok, alone = pcall(self.fetch_again, self, server.request, { window = window })
    self.scratch:jump(self.array.buffer, ok and alone and vim.tbl_get(alone.page.cells, 1, 'source') or nil)
  end)
  for key, share in pairs({ gg = 0, G = 1 }) do
    self.scratch:map(key, 'Go to an end of the array', function()
      local page = self.array.page
      local row = vim.v.count > 0 and math.min(vim.v.count, page.rows) - 1 or share * (page.rows - 1)
      local place = { row = row, column = page.window.column }
      if page.window.rows >= page.rows then
        vim.cmd.normal({ (vim.v.count > 0 and vim.v.count or '') .. key, bang = true })
      elseif not self:turn_to(place) then
        self:show(nil, place)
      end
    end)
  end
  api.nvim_create_autocmd('CursorMoved', {
    buffer = self.scratch.buffer,
    callback = function()
      local page = self.array.page
      if page.window.rows < page.rows or page.window.columns < page.columns then
        self:turn_to(self:cell_under_cursor())
      end
    end,
  })
end

---@param name? string A style; by default that of the previews.
function M.open(name)
  local view = setmetatable({ style = name }, View)
  local array, cursor = view:fetch_at_cursor(server.request)
  view.scratch = scratch.open('array', #(array or error('there is no array at the cursor', 0)).page.lines)
  view.set_heading = heading.attach(view.scratch)
  view:show(array, cursor)
  view:bind()
end

return M
