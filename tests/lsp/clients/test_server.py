"""The server through pytest-lsp, which checks each message against the protocol's types."""

import shutil
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.workspace import TextDocument
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

ARTICLE = """\
<!DOCTYPE article PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN"
  "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd">
<article>
  <title>Tea &mdash; 🍵</title>
  <section id="water">
    <title>Water</title>
    <para>🍵 Milk & sugar, see <xref linkend="water"/>.</para>
    <itemizedlist>
      <listitem><para>Boil it.</para></listitem>
      <
    </itemizedlist>
  </section>
</article>
"""


@pytest_lsp.fixture(
    params=["neovim", "visual-studio-code"],
    config=ClientServerConfig(server_command=["xmlgram", "lsp"]),
)
async def client(request, lsp_client: LanguageClient, tmp_path):
    shutil.copytree(Path(__file__).parent.parent / "books", tmp_path, dirs_exist_ok=True)
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    await lsp_client.initialize_session(
        types.InitializeParams(
            capabilities=client_capabilities(request.param),
            workspace_folders=[types.WorkspaceFolder(uri=tmp_path.as_uri(), name="books")],
        )
    )
    lsp_client.utf8 = "utf-8" in (lsp_client.capabilities.general.position_encodings or [])[:1]
    yield
    await lsp_client.shutdown_session()


class Buffer:
    """An open file. pygls keeps its text, and so decides what a position means."""

    def __init__(self, client, path, text=None):
        self.client, self.uri, self.version = client, path.as_uri(), 1
        self.id = types.TextDocumentIdentifier(self.uri)
        self.document = TextDocument(self.uri, text or path.read_text())
        if client.utf8:
            self.document.position_codec.__init__(types.PositionEncodingKind.Utf8)
        item = types.TextDocumentItem(self.uri, "xml", self.version, self.document.source)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def after(self, text):
        before = self.document.source[: self.document.source.index(text) + len(text)]
        position = types.Position(before.count("\n"), len(before.rpartition("\n")[2]))
        return self.document.position_codec.position_to_client_units(self.document.lines, position)

    def apply(self, edits):
        for edit in reversed(edits):
            self.version += 1
            change = types.TextDocumentContentChangePartial(edit.range, edit.new_text)
            self.document.apply_change(change)
            changed = types.VersionedTextDocumentIdentifier(self.version, self.uri)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(changed, [change]))

    def type(self, after, text):
        self.apply([types.TextEdit(types.Range(self.after(after), self.after(after)), text)])

    async def diagnostics(self):
        # The server sends the diagnostics that it owes before it answers a request.
        await self.client.text_document_folding_range_async(types.FoldingRangeParams(self.id))
        return self.client.diagnostics[self.uri]

    async def codes(self):
        return [diagnostic.code for diagnostic in await self.diagnostics()]

    async def offers(self, after):
        params = types.CompletionParams(self.id, self.after(after))
        return [item.label for item in (await self.client.text_document_completion_async(params)).items]

    async def definition(self, after):
        params = types.DefinitionParams(self.id, self.after(after))
        return await self.client.text_document_definition_async(params)

    async def rename(self, after, name):
        params = types.RenameParams(self.id, self.after(after), name)
        return (await self.client.text_document_rename_async(params)).changes


def names(uris):
    return sorted({uri.rpartition("/")[2] for uri in uris})


async def test_a_half_typed_article_is_finished(client, tmp_path):
    article = Buffer(client, tmp_path / "article.xml", ARTICLE)
    ampersand, less_than = await article.diagnostics()
    assert (ampersand.code, less_than.range.start.line) == ("bare-ampersand", 9)
    assert ampersand.code_description.href.endswith("#syntax")

    context = types.CodeActionContext([ampersand])
    params = types.CodeActionParams(article.id, ampersand.range, context)
    (fix,) = await client.text_document_code_action_async(params)
    article.apply(fix.edit.changes[article.uri])
    assert "🍵 Milk &amp; sugar" in article.document.source

    cursor = "</listitem>\n      <"
    assert await article.offers(cursor) == ["listitem"]
    article.type(cursor, "listitem><para>Pour.</para></")
    assert await article.offers("Pour.</para></") == ["listitem"]
    article.type("Pour.</para></", "listitem>")
    article.type("<itemizedlist", ' spacing=""')
    assert await article.offers('spacing="') == ["normal", "compact"]
    assert await article.codes() == ["enumeration"]
    article.type('spacing="', "compact")
    assert await article.codes() == []

    options = types.FormattingOptions(tab_size=8, insert_spaces=True)
    params = types.DocumentFormattingParams(article.id, options)
    article.apply(await client.text_document_formatting_async(params))
    assert "<listitem>\n        <para>Pour.</para>\n" in article.document.source
    assert await article.codes() == []


async def test_a_half_typed_article_is_explained(client, tmp_path):
    article = Buffer(client, tmp_path / "article.xml", ARTICLE)
    assert await article.offers('linkend="') == ["water"]
    assert "mdash" in await article.offers("Tea &md")
    attributes = await article.offers("<xref ")
    assert attributes[0] == "linkend" and "endterm" in attributes

    hover = await client.text_document_hover_async(types.HoverParams(article.id, article.after("<xr")))
    assert "<!ELEMENT xref %ho; EMPTY>" in hover.contents.value
    assert names([(await article.definition("<itemized")).uri]) == ["dbpoolx.mod"]

    outline = await client.text_document_document_symbol_async(types.DocumentSymbolParams(article.id))
    assert outline[1].detail == "Tea &mdash; 🍵"
    assert [(it.name, it.detail) for it in outline[1].children] == [("title", None), ("section", "Water")]
    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(article.id))
    assert [fold.start_line for fold in folds] == [2, 4, 7]
    params = types.SelectionRangeParams(article.id, [article.after("Boil")])
    (selection,) = await client.text_document_selection_range_async(params)
    assert selection.range.end == article.after("Boil it.")

    article.apply((await article.rename('linkend="w', "kettle"))[article.uri])
    assert article.document.source == ARTICLE.replace('"water"', '"kettle"')
    with pytest.raises(JsonRpcException, match="outside the workspace"):
        await article.rename("&md", "long-dash")


async def test_a_modular_dtd(client, tmp_path):
    blocks = Buffer(client, tmp_path / "dtd/blocks.mod")
    assert await blocks.codes() == []
    assert names([(await blocks.definition("(%in")).uri]) == ["inline.mod"]
    assert names(await blocks.rename("%com", "shared")) == ["blocks.mod", "book.dtd"]

    params = types.ReferenceParams(
        context=types.ReferenceContext(include_declaration=False),
        text_document=blocks.id,
        position=blocks.after("<!ELEMENT pa"),
    )
    references = await client.text_document_references_async(params)
    assert names(it.uri for it in references) == ["blocks.mod", "book.xml", "brewing.ent"]

    leaflet = Buffer(client, tmp_path / "leaflet.xml")
    assert await leaflet.codes() == []
    blocks.type("<!ELEMENT chapter (title, ", "para, ")
    assert await leaflet.codes() == ["element-valid"]
    blocks.type("(%inline;)*>\n", "<!ELEMENT note (%")
    assert "inline" in await blocks.offers("note (%")
    assert len(await blocks.codes()) == 1
