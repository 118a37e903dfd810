<?xml version="1.0" encoding="utf-8"?>
<book>
  <metadata>
    <identifier><bookID>999913020260999</bookID></identifier>
    <titlesAndAuthors><titleAndAuthor><title>示例：一卷</title></titleAndAuthor></titlesAndAuthors>
    <descriptions><description>語言模型擬作，並非古籍。A sample composed by a language model.</description></descriptions>
  </metadata>
  <structure bookID="999913020260999">
    <volume internalSequenceNumber="1" volumeTitle="第1册" volumeName="0001" fileNumber="1"/>
  </structure>
  <catalog bookID="999913020260999">
    <catalogItem internalSequenceNumber="1" levelNumber="1" volumeTitleAndArticleTitle="示例：一卷" volumeName="0001" page="1"/>
  </catalog>
</book>
