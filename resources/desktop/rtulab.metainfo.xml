<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>local.rtulab.RtuLab</id>
  <name>RTU Lab</name>
  <summary>Read, emulate and listen to Modbus RTU devices</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <description>
    <p>RTU Lab talks through a USB-RS485 adapter as a master or as emulated slaves, or only listens. It shows each frame
    beside its decoded values, keeps working on a dirty line, and says what went wrong and what to try.</p>
  </description>
  <launchable type="desktop-id">rtulab.desktop</launchable>
  <provides>
    <binary>rtulab</binary>
    <binary>rtulab-cli</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
