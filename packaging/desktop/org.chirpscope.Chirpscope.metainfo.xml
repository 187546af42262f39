<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.chirpscope.Chirpscope</id>
  <name>Chirpscope</name>
  <summary>Spectrogram workbench for biologists</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      Chirpscope shows field recordings of any length as standard, super-resolution and optimal
      Gabor spectrograms, and measures the calls in them.
    </p>
    <ul>
      <li>Box, label and hear calls, or let a detector propose them</li>
      <li>Follow tonal calls through crossings, and separate their sounds</li>
      <li>Exchange tables with Raven, Audacity, Praat, R and spreadsheets</li>
      <li>Get the same numbers for a whole survey from the command line</li>
    </ul>
  </description>
  <launchable type="desktop-id">chirpscope.desktop</launchable>
  <provides>
    <binary>chirpscope</binary>
    <binary>chirpscope-cli</binary>
    <mediatype>application/x-chirpscope</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
