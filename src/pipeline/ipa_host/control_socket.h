/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The socket through which acamera-ctl reaches a camera
 */

#pragma once

#include <filesystem>
#include <list>
#include <memory>

#include <libcamera/base/event_notifier.h>
#include <libcamera/base/timer.h>

#include "ipc/channel.h"
#include "pipeline/ipa_host/common.h"

namespace libcamera::acamera {

class Supervisor;

/** A client sends one Command, and gets one Answer, or a stream of answers or of recorded messages. */
class ControlSocket
{
public:
	/** Null unless ACAMERA_CTL enables it. */
	static std::unique_ptr<ControlSocket> fromEnvironment(Supervisor &supervisor);
	~ControlSocket();

private:
	struct Client;
	using Words = std::vector<std::string>;

	ControlSocket(Supervisor &supervisor, std::filesystem::path path, UniqueFD listener);

	void accept();
	void serve(const std::shared_ptr<Client> &client);
	void execute(const std::shared_ptr<Client> &client, const Words &words);
	int changeOverrides(const Words &words, base::ErrorLog &log);
	void statisticsSent();
	void record(const ipc::Message &message);

	Supervisor &supervisor_;
	std::filesystem::path path_;
	UniqueFD listener_;
	EventNotifier notifier_;
	std::list<std::shared_ptr<Client>> clients_;
	Timer sweeper_;
};

} /* namespace libcamera::acamera */
