<PAMDataset>
  <PAMRasterBand band="1">
    <CategoryNames>
      <Category>Never classified</Category>
      <Category>Unclassified</Category>
      <Category>Ground</Category>
      <Category>Low vegetation</Category>
      <Category>Medium vegetation</Category>
      <Category>High vegetation</Category>
      <Category>Building</Category>
      <Category>Low point (noise)</Category>
      <Category>Model key point</Category>
      <Category>Water</Category>
      <Category>Rail</Category>
      <Category>Road surface</Category>
      <Category>Overlap</Category>
      <Category>Wire guard</Category>
      <Category>Wire conductor</Category>
      <Category>Transmission tower</Category>
      <Category>Wire connector</Category>
      <Category>Bridge deck</Category>
      <Category>High noise</Category>
      <Category>Overhead structure</Category>
      <Category>Ignored ground</Category>
      <Category>Snow</Category>
      <Category>Temporal exclusion</Category>
    </CategoryNames>
    <ColorInterp>Palette</ColorInterp>
    <ColorTable>
      <Entry c1="208" c2="208" c3="208" c4="255" />
      <Entry c1="160" c2="160" c3="160" c4="255" />
      <Entry c1="185" c2="139" c3="86" c4="255" />
      <Entry c1="181" c2="221" c3="139" c4="255" />
      <Entry c1="92" c2="180" c3="84" c4="255" />
      <Entry c1="29" c2="111" c3="55" c4="255" />
      <Entry c1="217" c2="67" c3="47" c4="255" />
      <Entry c1="226" c2="63" c3="208" c4="255" />
      <Entry c1="242" c2="169" c3="0" c4="255" />
      <Entry c1="47" c2="127" c3="214" c4="255" />
      <Entry c1="107" c2="63" c3="42" c4="255" />
      <Entry c1="80" c2="84" c3="90" c4="255" />
      <Entry c1="233" c2="223" c3="167" c4="255" />
      <Entry c1="255" c2="240" c3="77" c4="255" />
      <Entry c1="245" c2="197" c3="24" c4="255" />
      <Entry c1="123" c2="74" c3="184" c4="255" />
      <Entry c1="53" c2="208" c3="214" c4="255" />
      <Entry c1="127" c2="143" c3="216" c4="255" />
      <Entry c1="255" c2="143" c3="192" c4="255" />
      <Entry c1="240" c2="127" c3="46" c4="255" />
      <Entry c1="220" c2="195" c3="160" c4="255" />
      <Entry c1="220" c2="240" c3="250" c4="255" />
      <Entry c1="140" c2="47" c3="85" c4="255" />
    </ColorTable>
    <GDALRasterAttributeTable tableType="thematic">
      <FieldDefn index="0"><Name>Value</Name><Type>0</Type><Usage>5</Usage></FieldDefn>
      <FieldDefn index="1"><Name>Label</Name><Type>2</Type><Usage>2</Usage></FieldDefn>
      <FieldDefn index="2"><Name>Red</Name><Type>0</Type><Usage>6</Usage></FieldDefn>
      <FieldDefn index="3"><Name>Green</Name><Type>0</Type><Usage>7</Usage></FieldDefn>
      <FieldDefn index="4"><Name>Blue</Name><Type>0</Type><Usage>8</Usage></FieldDefn>
      <Row index="0"><F>0</F><F>Never classified</F><F>208</F><F>208</F><F>208</F></Row>
      <Row index="1"><F>1</F><F>Unclassified</F><F>160</F><F>160</F><F>160</F></Row>
      <Row index="2"><F>2</F><F>Ground</F><F>185</F><F>139</F><F>86</F></Row>
      <Row index="3"><F>3</F><F>Low vegetation</F><F>181</F><F>221</F><F>139</F></Row>
      <Row index="4"><F>4</F><F>Medium vegetation</F><F>92</F><F>180</F><F>84</F></Row>
      <Row index="5"><F>5</F><F>High vegetation</F><F>29</F><F>111</F><F>55</F></Row>
      <Row index="6"><F>6</F><F>Building</F><F>217</F><F>67</F><F>47</F></Row>
      <Row index="7"><F>7</F><F>Low point (noise)</F><F>226</F><F>63</F><F>208</F></Row>
      <Row index="8"><F>8</F><F>Model key point</F><F>242</F><F>169</F><F>0</F></Row>
      <Row index="9"><F>9</F><F>Water</F><F>47</F><F>127</F><F>214</F></Row>
      <Row index="10"><F>10</F><F>Rail</F><F>107</F><F>63</F><F>42</F></Row>
      <Row index="11"><F>11</F><F>Road surface</F><F>80</F><F>84</F><F>90</F></Row>
      <Row index="12"><F>12</F><F>Overlap</F><F>233</F><F>223</F><F>167</F></Row>
      <Row index="13"><F>13</F><F>Wire guard</F><F>255</F><F>240</F><F>77</F></Row>
      <Row index="14"><F>14</F><F>Wire conductor</F><F>245</F><F>197</F><F>24</F></Row>
      <Row index="15"><F>15</F><F>Transmission tower</F><F>123</F><F>74</F><F>184</F></Row>
      <Row index="16"><F>16</F><F>Wire connector</F><F>53</F><F>208</F><F>214</F></Row>
      <Row index="17"><F>17</F><F>Bridge deck</F><F>127</F><F>143</F><F>216</F></Row>
      <Row index="18"><F>18</F><F>High noise</F><F>255</F><F>143</F><F>192</F></Row>
      <Row index="19"><F>19</F><F>Overhead structure</F><F>240</F><F>127</F><F>46</F></Row>
      <Row index="20"><F>20</F><F>Ignored ground</F><F>220</F><F>195</F><F>160</F></Row>
      <Row index="21"><F>21</F><F>Snow</F><F>220</F><F>240</F><F>250</F></Row>
      <Row index="22"><F>22</F><F>Temporal exclusion</F><F>140</F><F>47</F><F>85</F></Row>
    </GDALRasterAttributeTable>
  </PAMRasterBand>
</PAMDataset>
