/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The temporary folder that stands in for parts of /dev, /sys and /run
 */

#include "server/run_folder.h"

#include <cstdlib>
#include <fstream>
#include <sys/un.h>

#include "server/protocol.h"

namespace acamera::sim {

namespace fs = std::filesystem;

namespace {

constexpr char kTemplate[] = "/acamera-sim-XXXXXX";

[[noreturn]] void fail(const char *what, const std::string &path)
{
	throw fs::filesystem_error(what, path, std::error_code(errno, std::generic_category()));
}

/* The socket's address has little room, and LD_PRELOAD has no way to quote. */
std::string temporaryFolder()
{
	std::error_code error;
	const std::string preferred = fs::canonical(fs::temp_directory_path(error), error);
	const bool fits = preferred.size() + sizeof(kTemplate) + sizeof(kSocketName) <= sizeof(sockaddr_un::sun_path);

	return !error && fits && preferred.find_first_of(" :") == std::string::npos ? preferred
										    : fs::canonical("/tmp").string();
}

} /* namespace */

RunFolder::RunFolder() : path_(temporaryFolder() + kTemplate)
{
	if (!mkdtemp(path_.data()))
		fail("cannot create a folder", path_);
}

RunFolder::~RunFolder()
{
	std::error_code ignored;
	fs::remove_all(path_, ignored);
}

/* Relative, as in sysfs, so that readlink() shows nothing of this folder. */
void RunFolder::link(const std::string &from, const std::string &to) const
{
	const fs::path name = path_ + from;

	fs::create_directories(name.parent_path());
	fs::create_directories(path_ + to);
	if (!fs::is_symlink(name))
		fs::create_symlink(fs::path(path_ + to).lexically_relative(name.parent_path()), name);
}

void RunFolder::write(const std::string &file, const std::string &text) const
{
	fs::create_directories(fs::path(path_ + file).parent_path());
	if (!(std::ofstream(path_ + file) << text << std::flush))
		fail("cannot write", path_ + file);
}

void RunFolder::publish(const Node &node) const
{
	const bool media = node.number().kind == NodeKind::Media;
	const std::string name = node.fileName();
	const std::string major = std::to_string(node.number().majorNumber());
	const std::string minor = std::to_string(node.number().minorNumber());
	const std::string device = kPlatformPath + ("/" + node.device().path);
	const std::string folder = device + (media ? "/" : "/video4linux/") + name;

	write("/dev/" + name, "");
	write(folder + "/dev", major + ":" + minor + "\n");
	write(folder + "/uevent", "MAJOR=" + major + "\nMINOR=" + minor + "\nDEVNAME=" + name + "\n");
	write(folder + (media ? "/model" : "/name"), node.name() + "\n");

	/* udev's clients skip a device that has no record in its database. */
	write(kUdevDataPath + ("c" + major) + ":" + minor, "I:1\nV:1\n");

	link(folder + "/subsystem", media ? kMediaBusPath : kVideoClassPath);
	link(folder + "/device", device);
	link(device + "/of_node", kFirmwarePath + ("/" + node.device().firmwarePath));
	link(kCharDevicesPath + major + ":" + minor, folder);
	link((media ? kMediaDevicesPath : kVideoClassPath) + ("/" + name), folder);
}

} /* namespace acamera::sim */
