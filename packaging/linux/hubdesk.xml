<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hubdesk">
    <comment>HubDesk project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="hubdesk"/>
    <glob pattern="*.hubdesk"/>
  </mime-type>
</mime-info>
