/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Listings of the folders that the simulator adds to
 */

#include <cstdio>
#include <dirent.h>
#include <iterator>

#include "preload/connection.h"
#include "preload/interpose.h"
#include "preload/paths.h"

using namespace acamera::sim;

namespace {

/* A thread's latest listing of a folder that holds nodes. Ours come last, in order. */
struct NodeListing {
	bool next();

	DIR *folder;
	bool mediaOnly;
	unsigned int kind;
	unsigned int index;
	dirent entry;
};

/* Its latest of /sys/bus or /sys/class, until our subsystem has been named. */
struct SubsystemListing {
	DIR *folder;
	dirent entry;
};

thread_local NodeListing nodes;
thread_local SubsystemListing subsystems;

bool isSimulatedNode(const char *name)
{
	char path[sizeof(dirent::d_name) + 8];
	snprintf(path, sizeof(path), "/dev/%s", name);
	return MappedPath(path).moved();
}

bool NodeListing::next()
{
	for (; kind < (mediaOnly ? 1 : std::size(kNodeKinds)); kind++, index = 0) {
		snprintf(entry.d_name, sizeof(entry.d_name), "%s%u", nodePrefix(kNodeKinds[kind]), index++);
		entry.d_ino = 1;
		entry.d_reclen = sizeof(entry);
		entry.d_type = mediaOnly ? DT_LNK : DT_CHR;
		if (isSimulatedNode(entry.d_name))
			return true;
	}

	return false;
}

bool namesFolder(const char *path, const char *folder)
{
	const char *rest = after(path, folder);
	return rest && !rest[strspn(rest, "/")];
}

void listSubsystem(DIR *folder, const char *path)
{
	if (!MappedPath(path).moved())
		return;

	subsystems = { folder, { 1, 0, sizeof(dirent), DT_DIR, {} } };
	snprintf(subsystems.entry.d_name, sizeof(dirent::d_name), "%s", strrchr(path, '/') + 1);
}

} /* namespace */

INTERPOSE(DIR *, opendir, (const char *path))
{
	DIR *folder = NEXT(opendir)(MappedPath(path).get());
	if (!folder)
		return nullptr;

	if (namesFolder(path, "/dev") || namesFolder(path, kMediaDevicesPath))
		nodes = { folder, !namesFolder(path, "/dev"), 0, 0, {} };
	else if (namesFolder(path, "/sys/bus"))
		listSubsystem(folder, kMediaBusPath);
	else if (namesFolder(path, "/sys/class"))
		listSubsystem(folder, kVideoClassPath);
	return folder;
}

INTERPOSE(dirent *, readdir, (DIR * folder))
{
	dirent *entry = NEXT(readdir)(folder);

	if (folder == subsystems.folder && (!entry || !strcmp(entry->d_name, subsystems.entry.d_name))) {
		subsystems.folder = nullptr;
		return &subsystems.entry;
	}

	if (folder != nodes.folder)
		return entry;

	while (entry && isSimulatedNode(entry->d_name))
		entry = NEXT(readdir)(folder);

	return !entry && nodes.next() ? &nodes.entry : entry;
}

INTERPOSE(int, closedir, (DIR * folder))
{
	if (folder == nodes.folder)
		nodes.folder = nullptr;
	if (folder == subsystems.folder)
		subsystems.folder = nullptr;
	return NEXT(closedir)(folder);
}

INTERPOSE_ALIAS(readdir64, readdir);
