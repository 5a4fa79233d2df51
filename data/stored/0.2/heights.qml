<!-- The colours that pointbin stored with the raster of this name. -->
<qgis version="3.0" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" classificationMin="234.91000366210938" classificationMax="237.3000030517578">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" minimumValue="234.91000366210938" maximumValue="237.3000030517578">
          <item value="234.91000366210938" color="#00bfbf" alpha="255" label="234.910003662"/>
          <item value="235.38800354003905" color="#00ff00" alpha="255" label="235.38800354"/>
          <item value="235.86600341796876" color="#ffff00" alpha="255" label="235.866003418"/>
          <item value="236.34400329589843" color="#ff7f00" alpha="255" label="236.344003296"/>
          <item value="236.82200317382814" color="#bf7f3f" alpha="255" label="236.822003174"/>
          <item value="237.3000030517578" color="#c8c8c8" alpha="255" label="237.300003052"/>
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>
