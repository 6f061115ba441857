-- Edits a DocBook article and a modular DTD in a headless Neovim, 0.7 or later. Nothing is saved.

local books = vim.fn.fnamemodify("tests/lsp/books", ":p")

local function open(file, client)
  vim.cmd("hide edit " .. vim.fn.fnameescape(books .. file))
  vim.lsp.buf_attach_client(0, client)
  return vim.api.nvim_get_current_buf()
end

local function expect(wanted, found)
  assert(vim.deep_equal(wanted, found), vim.inspect({ wanted = wanted, found = found }))
end

local function expect_codes(wanted, buffer)
  local function codes()
    return vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(buffer))
  end
  vim.wait(30000, function() return vim.deep_equal(wanted, codes()) end)
  expect(wanted, codes())
end

local function run()
  local id = vim.lsp.start_client({ cmd = { "xmlgram", "lsp" }, root_dir = books })
  local client = vim.lsp.get_client_by_id(id)
  assert(vim.wait(30000, function() return client.initialized end), "the server did not start")

  -- A request with the cursor on the last character of a pattern.
  local function ask(method, pattern, more)
    assert(vim.fn.search(pattern, "cew") > 0, pattern)
    local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
    params = vim.tbl_extend("force", params, more or {})
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 30000)[id].result
  end

  local article = open("article.xml", id)
  vim.api.nvim_buf_set_lines(0, 0, -1, true, {
    '<!DOCTYPE article PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "docbookx.dtd">',
    '<article><title>🍵 & tea</title><itemizedlist id="list">',
    '<listitem><para>🍵 <xref linkend="list"/></para></listitem>< ',
    "</itemizedlist></article>",
  })
  local offer = ask("completion", "</listitem>< ").items
  expect({ 1, "listitem" }, { #offer, offer[1].label })
  vim.cmd("normal! x\"_x")
  expect_codes({ "bare-ampersand" }, article)
  vim.fn.search("&")
  vim.cmd("normal! aamp;")
  expect_codes({}, article)

  local edit = ask("rename", 'linkend="l', { newName = "steps" })
  vim.lsp.util.apply_workspace_edit(edit, client.offset_encoding)
  local edits = ask("formatting", "<a", { options = { tabSize = 1, insertSpaces = true } })
  vim.lsp.util.apply_text_edits(edits, article, client.offset_encoding)
  expect({
    "<article>",
    " <title>🍵 &amp; tea</title>",
    ' <itemizedlist id="steps">',
    "  <listitem>",
    '   <para>🍵 <xref linkend="steps"/></para>',
    "  </listitem>",
    " </itemizedlist>",
    "</article>",
  }, vim.api.nvim_buf_get_lines(0, 1, -1, true))
  expect(3, ask("definition", 'linkend="s').range.start.line)

  local book = open("book.xml", id)
  local module = vim.uri_to_fname(ask("definition", "<em").uri)
  expect(books .. "dtd/inline.mod", module)
  open("dtd/inline.mod", id)
  vim.cmd("1substitute/| em //")
  expect_codes({ "element-valid" }, book)
  vim.cmd("undo")
  expect_codes({}, book)
end

local passed, why = pcall(run)
io.stdout:write(passed and "\nNeovim: passed\n" or "\nNeovim: " .. why .. "\n")
vim.cmd(passed and "qall!" or "cquit")
