"""Whoosh 2.7.4's files (its "W3" codec), written and read in bulk.

No other package knows their layout. A segment ``MAIN_<id>`` consists of

    .trm          the term dictionary                     `terms`
    .pst          the posting lists                       `postings`
    .<name>.col   one value a document, such as its       `columns`
                  stored fields or a field's length

and ``_MAIN_<generation>.toc`` lists the schema and the segments (`toc`).

Whoosh's reader accepts much that its writer never writes. Of all it accepts, the writers here
choose forms with a fixed layout, which NumPy can read in place. The readers here rely on those
forms and do not read segments that Whoosh wrote.
"""
