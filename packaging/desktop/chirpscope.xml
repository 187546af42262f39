<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-chirpscope">
    <comment>Chirpscope project</comment>
    <sub-class-of type="application/json"/>
    <icon name="chirpscope"/>
    <glob pattern="*.chirpscope"/>
    <magic priority="60">
      <match type="string" offset="0:32" value="&quot;chirpscope-project&quot;"/>
    </magic>
  </mime-type>
</mime-info>
