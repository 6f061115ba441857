<!DOCTYPE memo PUBLIC "-//Example//DTD Memo//EN" "https://dtd.example/memo.dtd">
<memo>The boiler is serviced on Friday.</memo>
