includes(admin, editor).
includes(editor, reader).

grants(reader, read).
grants(editor, edit).
grants(admin, delete).
