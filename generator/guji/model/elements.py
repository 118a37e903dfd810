"""The elements a record can hold, in the order a catalogue prints them.

Names are the tags of the delivery handbook, appendix B.
"""

from typing import NamedTuple


class Element(NamedTuple):
    section: str  # named after the element whose label heads the section
    hans: str
    hant: str
    en: str


_TABLE = """
title                    title       题名 題名 Title
parallelTitle            title       并列题名 並列題名 Parallel title
otherTitle               title       其他题名 其他題名 Other title
creator                  title       主要责任者 主要責任者 Creator
contributor              title       其他责任者 其他責任者 Contributor
edition                  edition     版本类型 版本類型 Edition type
editionDescription       edition     版本描述 版本描述 Edition
publisher                edition     出版者 出版者 Publisher
placeOfPublication       edition     出版地 出版地 Place of publication
publishingMethod         edition     出版方式 出版方式 Publishing method
issued                   edition     出版日期 出版日期 Issued
printer                  edition     印刷者 印刷者 Printer
placeOfPrinting          edition     印刷地 印刷地 Place of printing
printingMethod           edition     印刷方式 印刷方式 Printing method
printed                  edition     印刷日期 印刷日期 Printed
date                     edition     日期 日期 Date
physicalDescription      physicalDescription 载体形态 載體形態 Physical description
binding                  physicalDescription 装帧形式 裝幀形式 Binding
quantity                 physicalDescription 数量 數量 Quantity
dimension                physicalDescription 开本尺寸 開本尺寸 Size
chart                    physicalDescription 图表 圖表 Illustrations
accompanyingMaterial     physicalDescription 附件 附件 Accompanying material
frameSize                physicalDescription 版框尺寸 版框尺寸 Frame size
paragraphFormat          physicalDescription 版式 版式 Layout
description              description 附注 附註 Description
creatorDescription       description 责任者附注 責任者附註 About the creator
inventoryShortageVolume  description 残存附注 殘存附註 Extant parts
missingCharacters        description 缺字附注 缺字附註 Missing characters
seriesDescription        description 丛书附注 叢書附註 About the series
boundDescription         description 合订附注 合訂附註 About the binding together
abstract                 description 提要 提要 Abstract
provenance               provenance  收藏历史 收藏歷史 Provenance
inscriptionWriter        provenance  批校题跋者 批校題跋者 Inscription by
ancientBookPreservation  provenance  文献保护 文獻保護 Preservation
culturalRelicsLevel      provenance  文物级别 文物級別 Relic grade
damageLevel              provenance  破损级别 破損級別 Damage grade
location                 location    馆藏信息 館藏信息 Holdings
collectionUnit           location    收藏单位 收藏單位 Holder
callNumber               location    索书号 索書號 Call number
rights                   location    权限 權限 Rights
relation                 relation    相关资源 相關資源 Related resources
series                   relation    丛书题名 叢書題名 Series
seriesLink               relation    丛书链接 叢書鏈接 Series identifier
sub-series               relation    子目题名 子目題名 Part
sub-seriesLink           relation    子目链接 子目鏈接 Part identifier
boundWith                relation    合订题名 合訂題名 Bound with
boundWithLink            relation    合订链接 合訂鏈接 Bound-with identifier
subject                  subject     主题 主題 Subject
CCT                      subject     中国分类主题词表 中國分類主題詞表 Chinese Classified Thesaurus
FDC                      subject     四部分类 四部分類 Traditional class
language                 subject     语种 語種 Language
type                     subject     文献类型 文獻類型 Type
identifier               identifier  标识符 標識符 Identifier
bookID                   identifier  加工记录标识号 加工記錄標識號 Digitisation identifier
directoryNumber          identifier  国家珍贵古籍名录号 國家珍貴古籍名錄號 National register
provinceNumber           identifier  省级珍贵古籍名录号 省級珍貴古籍名錄號 Provincial register
censusNumber             identifier  古籍普查登记号 古籍普查登記號 Census number
rareNumber               identifier  中国古籍善本书目号 中國古籍善本書目號 Rare-book catalogue
recordID                 identifier  书目记录标识号 書目記錄標識號 Catalogue record number
"""

# Staff names and acquisition details, which are published only on request.
INTERNAL: frozenset[str] = frozenset()

ELEMENTS = {
    name: Element(*rest)
    for name, *rest in (row.split(maxsplit=4) for row in _TABLE.split("\n") if row)
}
