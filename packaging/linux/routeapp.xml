<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-routeapp">
    <comment>routeapp project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="routeapp"/>
    <glob pattern="*.routeapp"/>
  </mime-type>
</mime-info>
