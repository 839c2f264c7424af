# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "make docs" gives the version.
project = "nvme-mi"
highlight_language = "none"
html_show_copyright = False
smartquotes = False
