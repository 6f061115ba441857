<TESTCASES PROFILE="A small suite">
  <TEST ID="defaults" TYPE="valid" URI="defaults.xml" OUTPUT="defaults.out" SECTIONS="3.3.2 [60]">
    An omitted attribute takes its default.
  </TEST>
  <TEST ID="empty" TYPE="invalid" URI="empty.xml" SECTIONS="3 [39]">
    An EMPTY element has no content.
  </TEST>
  <TEST ID="comment" TYPE="not-wf" URI="comment.xml" SECTIONS="2.5 [15]">
    A comment has no double hyphen.
  </TEST>
  <TEST ID="name-4" TYPE="not-wf" URI="name.xml" SECTIONS="2.3 [4]" VERSION="1.0" EDITION="1 2 3 4">
    The ligature ij is not in Appendix B.
  </TEST>
  <TEST ID="name-5" TYPE="valid" URI="name.xml" SECTIONS="2.3 [4a]" VERSION="1.0" EDITION="5">
    The Fifth Edition allows it in a name.
  </TEST>
</TESTCASES>
