"""GPS traces from GPX, from the tables of telematics systems, and from the lines of a GIS.

A file becomes a raw list, as a list of points does (`files`); its columns are told apart
(`columns`), its times read (`times`), and its rows sorted into traces (`sorting`). `reading` takes
all the steps.
"""
