# SPDX-License-Identifier: LGPL-2.1-or-later
#
# Turn a UAPI header into C statements that print the layout of each of its structures

/^struct mali_c55_[a-z0-9_]+ \{/ {
	name = $2
	print "STRUCT(" name ");"
	next
}

/^\};/ {
	name = ""
}

name && /^\t(__u|struct )/ {
	member = $1 == "struct" ? $3 : $2
	element = member ~ /\[/ ? "[0]" : ""
	sub(/[[;].*/, "", member)
	print "MEMBER(" name ", " member ", " element ");"
}
