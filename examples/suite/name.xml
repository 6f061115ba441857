<!DOCTYPE prĳs [<!ELEMENT prĳs EMPTY>]>
<prĳs/>
