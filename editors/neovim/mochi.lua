-- Mochi for Neovim 0.7 and later. Copy this file into the `plugin` folder of your configuration.

local function root_of(buffer)
  local folder = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":p:h")
  local repository = vim.fn.finddir(".git", vim.fn.escape(folder, " ,;") .. ";")
  return repository == "" and folder or vim.fn.fnamemodify(repository, ":p:h:h")
end

-- Later versions bind these keys by themselves.
local function bind_keys(_, buffer)
  vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  local actions = { K = "hover", grn = "rename", grr = "references", gra = "code_action" }
  for keys, action in pairs(actions) do
    vim.keymap.set("n", keys, vim.lsp.buf[action], { buffer = buffer })
  end
end

local client_of_root = {}

local function start_server(buffer)
  local root = root_of(buffer)
  local config = { name = "mochi", cmd = { "mochi", "lsp" }, root_dir = root }
  if vim.fn.has("nvim-0.11") == 0 then
    config.on_attach = bind_keys
  end
  if vim.lsp.start then
    vim.lsp.start(config)
  else
    if not vim.lsp.get_client_by_id(client_of_root[root] or 0) then
      client_of_root[root] = vim.lsp.start_client(config)
    end
    vim.lsp.buf_attach_client(buffer, client_of_root[root])
  end
  if vim.lsp.inlay_hint then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

local function start_highlighting(buffer)
  if #vim.api.nvim_get_runtime_file("parser/mochi.*", false) == 0 then
    return
  elseif vim.treesitter.start then
    vim.treesitter.start(buffer, "mochi")
  else
    vim.treesitter.highlighter.new(vim.treesitter.get_parser(buffer, "mochi"))
  end
end

local group = vim.api.nvim_create_augroup("mochi", {})
vim.api.nvim_create_autocmd({ "BufNewFile", "BufRead" }, {
  group = group,
  pattern = "*.mochi",
  command = "set filetype=mochi",
})
vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "mochi",
  callback = function()
    local buffer = vim.api.nvim_get_current_buf()
    vim.bo.commentstring = "// %s"
    vim.bo.expandtab = true
    vim.bo.shiftwidth = 2
    start_highlighting(buffer)
    start_server(buffer)
  end,
})
