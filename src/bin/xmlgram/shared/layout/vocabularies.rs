//! The elements that hold text in common vocabularies, for documents whose DTD is not at hand.

use std::sync::LazyLock;

use foldhash::HashMap;

/// In each field, spaces separate the entries.
struct Vocabulary {
    /// How its namespace names start.
    namespaces: &'static str,
    /// The root elements by which it is known when there is no namespace.
    roots: &'static str,
    /// The elements whose content is text, even if it happens to be all markup.
    text: &'static str,
    /// The elements that stand in text, so that their parent holds text too. So do they.
    inline: &'static str,
}

const ALL: [Vocabulary; 16] = [
    // Any other. It has only names that are seldom used for data.
    Vocabulary {
        namespaces: "",
        roots: "",
        text: "p para simpara paragraph pre h1 h2 h3 h4 h5 h6 li dt dd td th span em strong \
               emphasis programlisting literallayout screen tspan",
        inline: "",
    },
    // XHTML
    Vocabulary {
        namespaces: "http://www.w3.org/1999/xhtml",
        roots: "html body div",
        text: "p pre h1 h2 h3 h4 h5 h6 dt caption figcaption legend summary title option address",
        inline: "a abbr acronym b bdi bdo big br button cite code data del dfn em font i img input \
                 ins kbd label mark output q ruby s samp select small span strike strong sub sup \
                 textarea time tt u var wbr",
    },
    // DocBook
    Vocabulary {
        namespaces: "http://docbook.org/ns/docbook",
        roots: "set book part article chapter appendix preface section sect1 sect2 sect3 sect4 \
                sect5 simplesect refentry reference glossary bibliography refsect1 refsect2 \
                refsection variablelist varlistentry itemizedlist orderedlist listitem procedure \
                qandaset legalnotice informaltable",
        text: "para simpara title subtitle titleabbrev term member seg refpurpose refname \
               refentrytitle bridgehead attribution address bibliomixed funcdef paramdef arg \
               literallayout programlisting screen synopsis funcsynopsisinfo primary secondary \
               tertiary glossterm remark command function parameter option type varname",
        inline: "abbrev acronym application citation citetitle code computeroutput emphasis \
                 filename firstterm foreignphrase guibutton guilabel inlineequation \
                 inlinemediaobject link literal olink phrase quote replaceable subscript \
                 superscript systemitem trademark ulink userinput xref",
    },
    // JATS
    Vocabulary {
        namespaces: "http://jats.nlm.nih.gov",
        roots: "article book sec",
        text: "p title article-title subtitle alt-title label aff kwd mixed-citation string-name \
               source preformat td th term verse-line corresp license-p",
        inline: "bold italic underline monospace sc sub sup ext-link inline-formula named-content \
                 styled-content",
    },
    // DITA
    Vocabulary {
        namespaces: "",
        roots: "dita topic concept task reference glossentry troubleshooting",
        text: "p title shortdesc navtitle li sli dt dd entry stentry note cmd info stepresult \
               choice pre lines codeblock msgblock screen",
        inline: "b i u tt sub sup ph q term xref cite codeph filepath uicontrol varname tm",
    },
    // TEI
    Vocabulary {
        namespaces: "http://www.tei-c.org/ns/",
        roots: "TEI TEI.2 teiCorpus",
        text: "p ab l head item cell note label title quote q said stage speaker bibl dateline \
               salute signed byline closer opener persName placeName name date ref term lem rdg",
        inline: "hi emph foreign s seg w c pc choice subst add del unclear supplied app rs",
    },
    // SVG
    Vocabulary {
        namespaces: "http://www.w3.org/2000/svg",
        roots: "svg",
        text: "text tspan textPath title desc flowPara flowSpan",
        inline: "",
    },
    // XSL-FO
    Vocabulary {
        namespaces: "http://www.w3.org/1999/XSL/Format",
        roots: "",
        text: "block title",
        inline: "inline basic-link character leader page-number page-number-citation",
    },
    // OpenDocument
    Vocabulary {
        namespaces: "urn:oasis:names:tc:opendocument:xmlns:text:",
        roots: "",
        text: "p h span a",
        inline: "",
    },
    // XLIFF and TMX
    Vocabulary {
        namespaces: "urn:oasis:names:tc:xliff: http://www.lisa.org/tmx",
        roots: "xliff tmx",
        text: "source target seg-source seg g mrk pc note",
        inline: "",
    },
    // Android's resources
    Vocabulary {
        namespaces: "",
        roots: "resources",
        text: "string",
        inline: "b i u a annotation font g",
    },
    // XAML
    Vocabulary {
        namespaces: "http://schemas.microsoft.com/winfx/2006/xaml/presentation \
                     https://github.com/avaloniaui",
        roots: "",
        text: "TextBlock Paragraph",
        inline: "Run Span Bold Italic Underline Hyperlink LineBreak",
    },
    // XML Schema
    Vocabulary {
        namespaces: "http://www.w3.org/2001/XMLSchema",
        roots: "",
        text: "documentation",
        inline: "",
    },
    // XSLT
    Vocabulary {
        namespaces: "http://www.w3.org/1999/XSL/Transform",
        roots: "",
        text: "text",
        inline: "",
    },
    // Mallard
    Vocabulary {
        namespaces: "http://projectmallard.org/",
        roots: "",
        text: "p title subtitle desc screen",
        inline: "app cmd em file gui guiseq hi input key keyseq output span sys var",
    },
    // Office Open XML and RDF, where `p` and `li` hold only elements.
    Vocabulary {
        namespaces: "http://schemas.openxmlformats.org/ http://www.w3.org/1999/02/22-rdf-syntax-ns",
        roots: "",
        text: "",
        inline: "",
    },
];

/// Some of the vocabularies, one bit for each. A root such as `article` may belong to several.
#[derive(Clone, Copy, Default)]
pub(super) struct Vocabularies(u32);

/// The vocabularies in which a name is that of a text element, and those in which it is inline.
#[derive(Clone, Copy, Default)]
struct Roles {
    text: u32,
    inline: u32,
}

static ROLES: LazyLock<HashMap<&str, Roles>> = LazyLock::new(|| {
    let mut roles = HashMap::<_, Roles>::default();
    for (index, Vocabulary { text, inline, .. }) in ALL.iter().enumerate() {
        for name in text.split_whitespace().chain(inline.split_whitespace()) {
            roles.entry(name).or_default().text |= 1 << index;
        }
        for name in inline.split_whitespace() {
            roles.entry(name).or_default().inline |= 1 << index;
        }
    }
    roles
});

impl Vocabularies {
    pub(super) const UNKNOWN: Self = Self(1);

    fn such_that(fits: impl Fn(&Vocabulary) -> bool) -> Option<Self> {
        let fitting = ALL.iter().enumerate().filter(|(_, vocabulary)| fits(vocabulary));
        fitting.map(|(index, _)| 1 << index).reduce(|all, one| all | one).map(Self)
    }

    pub(super) fn of_namespace(name: &str) -> Self {
        let fits =
            |it: &Vocabulary| it.namespaces.split_whitespace().any(|it| name.starts_with(it));
        Self::such_that(fits).unwrap_or(Self::UNKNOWN)
    }

    /// The name of a root is only a hint, so the names of an unknown vocabulary count as well.
    pub(super) fn of_root(name: &str) -> Self {
        let known = Self::such_that(|it| it.roots.split_whitespace().any(|root| root == name));
        Self(known.unwrap_or_default().0 | Self::UNKNOWN.0)
    }

    pub(super) fn holds_text(self, local_part: &str) -> bool {
        ROLES.get(local_part).is_some_and(|roles| roles.text & self.0 != 0)
    }

    pub(super) fn has_inline_elements(self) -> bool {
        self.0 != Self::UNKNOWN.0
    }

    pub(super) fn is_inline(self, local_part: &str) -> bool {
        ROLES.get(local_part).is_some_and(|roles| roles.inline & self.0 != 0)
    }
}
