/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the processes below this one are doing
 */

#include "server/descendants.h"

#include <cstdlib>
#include <ctime>
#include <dirent.h>
#include <fcntl.h>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "hardware/unique_fd.h"

namespace acamera::sim {

namespace {

/* Empty if the thread has gone. */
std::string readFile(const std::string &path)
{
	const UniqueFd fd(open(path.c_str(), O_RDONLY | O_CLOEXEC));
	std::string text;
	char block[4096];

	for (ssize_t size; (size = read(fd.get(), block, sizeof(block))) > 0;)
		text.append(block, size);
	return text;
}

/* The folders in /proc or in a task folder, by their ids. */
std::map<pid_t, std::string> numberedFolders(const std::string &path)
{
	std::map<pid_t, std::string> folders;
	DIR *folder = opendir(path.c_str());
	if (!folder)
		return folders;

	while (const dirent *entry = readdir(folder)) {
		if (const pid_t id = std::atoi(entry->d_name))
			folders[id] = path + "/" + entry->d_name;
	}

	closedir(folder);
	return folders;
}

std::map<pid_t, std::string> threadsOf(pid_t process)
{
	return numberedFolders("/proc/" + std::to_string(process) + "/task");
}

const char *field(const std::string &status, const std::string &name)
{
	const std::size_t start = status.find("\n" + name + ":\t");
	return start == std::string::npos ? "" : status.c_str() + start + name.size() + 3;
}

void appendListedChildren(pid_t process, std::vector<pid_t> &processes)
{
	for (const auto &thread : threadsOf(process)) {
		const std::string list = readFile(thread.second + "/children");
		char *next = nullptr;

		for (pid_t id = std::strtol(list.c_str(), &next, 10); id; id = std::strtol(next, &next, 10))
			processes.push_back(id);
	}
}

/* How often each thread has gone to sleep. Nothing if one is awake or waiting for a disk. */
std::optional<std::map<pid_t, long>> sleepCounts()
{
	std::map<pid_t, long> counts;

	for (const pid_t process : descendants()) {
		for (const auto &[id, folder] : threadsOf(process)) {
			const std::string status = readFile(folder + "/status");
			const char state = *field(status, "State");
			if (state != 'S' && state != 'Z' && state != 'I' && state != 'T')
				return std::nullopt;

			counts[id] = std::atol(field(status, "voluntary_ctxt_switches"));
		}
	}

	return counts;
}

} /* namespace */

std::vector<pid_t> descendants()
{
	/* A kernel may be built without the lists of children. Then every process is asked for its parent. */
	static const bool kListed = !access("/proc/thread-self/children", R_OK);

	std::multimap<pid_t, pid_t> children;
	if (!kListed) {
		for (const auto &[id, folder] : numberedFolders("/proc"))
			children.emplace(std::atoi(field(readFile(folder + "/status"), "PPid")), id);
	}

	std::vector<pid_t> processes{ getpid() };
	for (std::size_t i = 0; i < processes.size(); i++) {
		if (kListed)
			appendListedChildren(processes[i], processes);

		for (auto [child, end] = children.equal_range(processes[i]); child != end; ++child)
			processes.push_back(child->second);
	}

	processes.erase(processes.begin());
	return processes;
}

/* One pass could miss a thread that is woken, after it was looked at, by one that then sleeps. */
bool descendantsAsleep()
{
	const auto first = sleepCounts();
	return first && first == sleepCounts();
}

std::chrono::nanoseconds descendantsCpuTime()
{
	std::chrono::nanoseconds total{};

	for (const pid_t process : descendants()) {
		clockid_t clock;
		timespec time;
		if (!clock_getcpuclockid(process, &clock) && !clock_gettime(clock, &time))
			total += std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
	}

	return total;
}

} /* namespace acamera::sim */
