-- Run by clients_test.py in a headless Neovim that has main.mochi open. It writes what it sees to seen.json.

local function ask(method, line, character, more)
  local params = vim.tbl_extend("force", {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = line, character = character },
  }, more or {})
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000)))
  return assert(reply.result, method)
end

local function await_diagnostics(count)
  assert(vim.wait(20000, function()
    return #vim.diagnostic.get(0) == count
  end), "the diagnostics did not come")
  return vim.diagnostic.get(0)
end

local function observe()
  local seen = { filetype = vim.bo.filetype }
  local first = await_diagnostics(1)[1]
  seen.diagnostic = { first.lnum, first.col, first.message }
  vim.api.nvim_buf_set_text(0, first.lnum, first.col, first.end_lnum, first.end_col, { "total" })
  await_diagnostics(0)
  seen.hover = ask("hover", 1, 5).contents.value
  local client = (vim.lsp.get_clients or vim.lsp.get_active_clients)()[1]
  vim.lsp.util.apply_workspace_edit(ask("rename", 1, 5, { newName = "amount" }), client.offset_encoding)
  seen.text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
  seen.is_highlighted = vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()] ~= nil
  vim.cmd("redraw")
  seen.complaint = vim.v.errmsg
  return seen
end

local succeeded, seen = pcall(observe)
vim.fn.writefile({ vim.fn.json_encode(succeeded and seen or { failure = seen }) }, "seen.json")
vim.cmd("qall!")
