/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Run a recording through the IPA again
 */

#include "ctl/replay.h"

#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>

#include "base/error.h"
#include "ctl/comparison.h"
#include "ctl/recording_reader.h"
#include "ipc/server.h"
#include "ipc/worker_process.h"

/* A recording holds tuning files and plug-ins from elsewhere, so it runs in the same sandbox as a camera's. */

namespace acamera::ctl {

namespace {

using ipc::Message;
using ipc::MessageKind;

/* One difference usually causes many more in the frames after it. */
constexpr std::size_t kMaxDifferencesKept = 10;

constexpr std::chrono::seconds kTimeToAnswer{ 10 };

std::string findAlong(const char *variable, const std::string &installed, const std::string &name)
{
	const char *value = getenv(variable);
	std::istringstream folders(std::string(value ? value : "") + ":" + installed);

	for (std::string folder; std::getline(folders, folder, ':');) {
		if (!folder.empty() && std::filesystem::exists(std::filesystem::path(folder) / name))
			return std::filesystem::path(folder) / name;
	}

	throw base::Error(name + ": not found; check " + variable);
}

class Player
{
public:
	Player(const std::string &file, const std::string &subject, const libcamera::ControlIdMap &recordedIds)
		: file_(file), subject_(subject), recordedIds_(recordedIds)
	{
	}

	void play(const Message &recorded)
	{
		if (recorded.kind == MessageKind::Init)
			restart();
		if (!worker_)
			throw base::Error(file_ + ": the recording is damaged: it does not begin with an IPA's start");

		if (recorded.kind >= MessageKind::Configured) {
			compare(recorded, nextAnswer());
			return;
		}

		worker_->channel().send(recorded);
		if (recorded.kind == MessageKind::Statistics && !subject_.empty())
			worker_->channel().send(pack(ipc::Query{ subject_, {} }));
	}

	ReplayResult result;

private:
	void restart()
	{
		const std::string program = findAlong("LIBCAMERA_IPA_PROXY_PATH", ACAMERA_WORKER_DIR, ipc::kWorkerName);
		const std::string module = findAlong("LIBCAMERA_IPA_MODULE_PATH", ACAMERA_MODULE_DIR, "ipa_acamera.so");

		if (const int ret = worker_.emplace().start(program, module))
			throw base::Error(program + ": " + std::strerror(-ret));
	}

	/* Requests for files and the answer to Init are not recorded. */
	Message nextAnswer()
	{
		const auto deadline = std::chrono::steady_clock::now() + kTimeToAnswer;

		for (;;) {
			std::optional<Message> message = worker_->channel().receive();
			if (!message) {
				if (!worker_->channel().closed() && worker_->wait(deadline))
					continue;

				worker_->kill();
				throw base::Error(file_ + ": the IPA failed after " +
						  std::to_string(result.framesPrepared) + " frames");
			}

			if (const auto answer = ipc::unpack<ipc::Answer>(*message))
				std::cout << ipc::printable(answer->text);
			else if (const auto ready = ipc::unpack<ipc::Ready>(*message); ready && !ready->error.empty())
				throw base::Error(file_ + ": " + ipc::printable(ready->error));
			else if (message->kind != MessageKind::FileWanted && message->kind != MessageKind::Ready)
				return std::move(*message);
		}
	}

	void compare(const Message &recorded, const Message &replayed)
	{
		const std::vector<std::string> differences = compareAnswers(recorded, recordedIds_, replayed);

		result.framesPrepared += recorded.kind == MessageKind::FramePrepared;
		result.metadataFilled += recorded.kind == MessageKind::MetadataFilled;
		result.differentAnswers += !differences.empty();

		for (const std::string &difference : differences) {
			if (result.differences.size() < kMaxDifferencesKept)
				result.differences.push_back(ipc::printable(difference));
		}
	}

	const std::string &file_;
	const std::string &subject_;
	const libcamera::ControlIdMap &recordedIds_;
	std::optional<ipc::WorkerProcess> worker_;
};

} /* namespace */

ReplayResult replay(const std::string &file, const std::string &subject)
{
	std::ifstream stream(file, std::ios::binary);
	if (!stream)
		throw base::Error(file + ": " + std::strerror(errno));

	RecordingReader recording(stream, file);
	Player player(file, subject, recording.controlIds());

	while (const std::optional<Message> message = recording.next())
		player.play(*message);

	if (!player.result.framesPrepared)
		throw base::Error(file + ": the recording holds no frame");

	const ipc::RecordingInfo &info = recording.info();
	player.result.origin =
		ipc::printable("acamera " + info.acameraVersion + " on libcamera " + info.libcameraVersion);
	player.result.cutShort = recording.cutShort();
	return player.result;
}

} /* namespace acamera::ctl */
