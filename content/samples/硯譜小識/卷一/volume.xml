<?xml version='1.0' encoding='utf-8'?>
<volume>
  <page file="001.xml"/>
  <page file="002.xml"/>
  <page file="003.xml"/>
</volume>
