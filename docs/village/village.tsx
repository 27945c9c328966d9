<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" name="village" tilewidth="16" tileheight="16" tilecount="112" columns="16">
 <image source="village.png" width="256" height="112"/>
 <tile id="16" probability="0.25"/>
 <tile id="17"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="18"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="19"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="20"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="21"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="22"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="23"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="24"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="25"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="26"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="27"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="28"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="29"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="30"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="31"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="32"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="33"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="34"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="35"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="36"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="37"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="38"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="39"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="40"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="41"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="42"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="43"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="44"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="45"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="46"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="47"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="48"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="49"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="50"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="51"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="52"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="53"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="54"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="55"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="56"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="57"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="58"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="59"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="60"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="61"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="62"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="63"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="64"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="65" type="door"/>
 <tile id="66"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="67"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="68"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="69" type="door"/>
 <tile id="70"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="71"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="72"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="73" type="door"/>
 <tile id="74"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="75"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="82"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="83"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="84"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="85"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="100"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <tile id="101"><properties><property name="collides" type="bool" value="true"/></properties></tile>
 <wangsets>
  <wangset name="Land" type="corner" tile="0">
   <wangcolor name="Grass" color="#74b957" tile="0" probability="1"/>
   <wangcolor name="Path" color="#e3c68c" tile="15" probability="1"/>
   <wangcolor name="Water" color="#4a9bd6" tile="31" probability="1"/>
   <wangtile tileid="0" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="1" wangid="0,1,0,1,0,1,0,2"/>
   <wangtile tileid="2" wangid="0,2,0,1,0,1,0,1"/>
   <wangtile tileid="3" wangid="0,2,0,1,0,1,0,2"/>
   <wangtile tileid="4" wangid="0,1,0,1,0,2,0,1"/>
   <wangtile tileid="5" wangid="0,1,0,1,0,2,0,2"/>
   <wangtile tileid="6" wangid="0,2,0,1,0,2,0,1"/>
   <wangtile tileid="7" wangid="0,2,0,1,0,2,0,2"/>
   <wangtile tileid="8" wangid="0,1,0,2,0,1,0,1"/>
   <wangtile tileid="9" wangid="0,1,0,2,0,1,0,2"/>
   <wangtile tileid="10" wangid="0,2,0,2,0,1,0,1"/>
   <wangtile tileid="11" wangid="0,2,0,2,0,1,0,2"/>
   <wangtile tileid="12" wangid="0,1,0,2,0,2,0,1"/>
   <wangtile tileid="13" wangid="0,1,0,2,0,2,0,2"/>
   <wangtile tileid="14" wangid="0,2,0,2,0,2,0,1"/>
   <wangtile tileid="15" wangid="0,2,0,2,0,2,0,2"/>
   <wangtile tileid="16" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="17" wangid="0,1,0,1,0,1,0,3"/>
   <wangtile tileid="18" wangid="0,3,0,1,0,1,0,1"/>
   <wangtile tileid="19" wangid="0,3,0,1,0,1,0,3"/>
   <wangtile tileid="20" wangid="0,1,0,1,0,3,0,1"/>
   <wangtile tileid="21" wangid="0,1,0,1,0,3,0,3"/>
   <wangtile tileid="22" wangid="0,3,0,1,0,3,0,1"/>
   <wangtile tileid="23" wangid="0,3,0,1,0,3,0,3"/>
   <wangtile tileid="24" wangid="0,1,0,3,0,1,0,1"/>
   <wangtile tileid="25" wangid="0,1,0,3,0,1,0,3"/>
   <wangtile tileid="26" wangid="0,3,0,3,0,1,0,1"/>
   <wangtile tileid="27" wangid="0,3,0,3,0,1,0,3"/>
   <wangtile tileid="28" wangid="0,1,0,3,0,3,0,1"/>
   <wangtile tileid="29" wangid="0,1,0,3,0,3,0,3"/>
   <wangtile tileid="30" wangid="0,3,0,3,0,3,0,1"/>
   <wangtile tileid="31" wangid="0,3,0,3,0,3,0,3"/>
  </wangset>
 </wangsets>
</tileset>
