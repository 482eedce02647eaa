-- Keeps a table's heading in view, in a float over the first lines of its window.
local api = vim.api
local M = {}

---@param scratch aplan.Scratch
---@return fun(lines: string[]) set Gives the heading new lines, or none.
function M.attach(scratch)
  local lines, float = {}, nil

  local function close()
    if float and api.nvim_win_is_valid(float) then
      api.nvim_win_close(float, true)
    end
    float = nil
  end

  local function draw()
    close()
    local window = scratch:window()
    if not window or #lines == 0 or vim.fn.line('w0', window) == 1 then
      return
    end
    local info, view = vim.fn.getwininfo(window)[1], api.nvim_win_call(window, vim.fn.winsaveview)
    local buffer = api.nvim_create_buf(false, true)
    vim.bo[buffer].bufhidden = 'wipe'
    local in_view = vim.tbl_map(function(line)
      return vim.fn.matchstr(line, ([[\%%>%dv.*]]):format(view.leftcol))
    end, lines)
    api.nvim_buf_set_lines(buffer, 0, -1, true, in_view)
    float = api.nvim_open_win(buffer, false, {
      relative = 'win',
      win = window,
      row = 0,
      col = info.textoff,
      width = math.max(1, info.width - info.textoff),
      height = #lines,
      focusable = false,
      style = 'minimal',
      border = 'none',
      noautocmd = true,
      zindex = 20,
    })
    vim.wo[float].wrap = false
    vim.wo[float].winhighlight = 'NormalFloat:Normal'
  end

  api.nvim_create_autocmd('WinScrolled', {
    group = scratch.group,
    callback = function()
      if vim.v.event[tostring(scratch:window())] then
        draw()
      end
    end,
  })
  api.nvim_create_autocmd('BufWinLeave', { buffer = scratch.buffer, callback = vim.schedule_wrap(close) })

  return function(new_lines)
    lines = new_lines
    -- The cursor must not pass under the float.
    vim.wo[scratch:window()][0].scrolloff = math.max(#lines, vim.go.scrolloff)
    draw()
  end
end

return M
