/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Record all that passes to and from a camera's IPA
 */

#include "pipeline/ipa_host/recorder.h"

#include <atomic>
#include <fcntl.h>

#include <libcamera/base/utils.h>

#include "ipc/recording.h"

namespace libcamera::acamera {

std::string uniqueName(const std::string &model)
{
	static std::atomic<unsigned int> count;

	std::string name = model.substr(0, 24);
	std::ranges::replace(name, '/', '_');

	return name + "-" + std::to_string(getpid()) + "-" + std::to_string(++count);
}

std::unique_ptr<Recorder> Recorder::fromEnvironment(const std::string &model)
{
	const char *folder = utils::secure_getenv("ACAMERA_RECORD");
	if (!folder || !*folder)
		return nullptr;

	auto recorder = std::make_unique<Recorder>();
	recorder->path_ = std::filesystem::path(folder) / (uniqueName(model) + ".rec");
	recorder->file_ = UniqueFD(open(recorder->path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));

	return recorder->write(ipc::kRecordingHeader) ? std::move(recorder) : nullptr;
}

bool Recorder::write(std::string_view bytes)
{
	while (file_.isValid() && !bytes.empty()) {
		const ssize_t written = ::write(file_.get(), bytes.data(), bytes.size());
		if (written < 0 && errno != EINTR)
			break;

		bytes.remove_prefix(std::max<ssize_t>(written, 0));
	}

	if (!bytes.empty()) {
		const int cause = errno;
		LOG(Acamera, Error) << path_ << ": " << strerror(cause) << "; the recording ends here";
		file_.reset();
	}

	return bytes.empty();
}

void Recorder::add(const ipc::Message &message)
{
	if (file_.isValid() && isRecorded(message))
		write(message.framed());
}

} /* namespace libcamera::acamera */
