<PAMDataset>
  <PAMRasterBand band="1">
    <GDALRasterAttributeTable tableType="athematic">
      <FieldDefn index="0"><Name>Min</Name><Type>1</Type><Usage>3</Usage></FieldDefn>
      <FieldDefn index="1"><Name>Max</Name><Type>1</Type><Usage>4</Usage></FieldDefn>
      <FieldDefn index="2"><Name>RedMin</Name><Type>0</Type><Usage>10</Usage></FieldDefn>
      <FieldDefn index="3"><Name>GreenMin</Name><Type>0</Type><Usage>11</Usage></FieldDefn>
      <FieldDefn index="4"><Name>BlueMin</Name><Type>0</Type><Usage>12</Usage></FieldDefn>
      <FieldDefn index="5"><Name>RedMax</Name><Type>0</Type><Usage>14</Usage></FieldDefn>
      <FieldDefn index="6"><Name>GreenMax</Name><Type>0</Type><Usage>15</Usage></FieldDefn>
      <FieldDefn index="7"><Name>BlueMax</Name><Type>0</Type><Usage>16</Usage></FieldDefn>
      <Row index="0"><F>234.91000366210938</F><F>235.38800354003905</F><F>0</F><F>191</F><F>191</F><F>0</F><F>255</F><F>0</F></Row>
      <Row index="1"><F>235.38800354003905</F><F>235.86600341796876</F><F>0</F><F>255</F><F>0</F><F>255</F><F>255</F><F>0</F></Row>
      <Row index="2"><F>235.86600341796876</F><F>236.34400329589843</F><F>255</F><F>255</F><F>0</F><F>255</F><F>127</F><F>0</F></Row>
      <Row index="3"><F>236.34400329589843</F><F>236.82200317382814</F><F>255</F><F>127</F><F>0</F><F>191</F><F>127</F><F>63</F></Row>
      <Row index="4"><F>236.82200317382814</F><F>237.3000030517578</F><F>191</F><F>127</F><F>63</F><F>200</F><F>200</F><F>200</F></Row>
    </GDALRasterAttributeTable>
  </PAMRasterBand>
</PAMDataset>
