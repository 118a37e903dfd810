<?xml version='1.0' encoding='utf-8'?>
<book title="硯譜小識：一卷">
  <volume name="卷一"/>
</book>
