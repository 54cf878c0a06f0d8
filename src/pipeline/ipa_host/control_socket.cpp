/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The socket through which acamera-ctl reaches a camera
 */

#include "pipeline/ipa_host/control_socket.h"

#include <span>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <libcamera/base/utils.h>

#include "ipc/control_folder.h"
#include "ipc/recording.h"
#include "pipeline/ipa_host/recorder.h"
#include "pipeline/ipa_host/supervisor.h"

namespace libcamera::acamera {

namespace {

constexpr std::size_t kMaxClients = 16;
constexpr std::size_t kMaxCommandBytes = 1 << 20;

/* A client that reads too slowly is dropped, and never holds up the stream. */
constexpr std::size_t kMaxUnsentBytes = 64 << 20;

/* A client that is this far behind misses frames of status or statistics. */
constexpr std::size_t kMaxUnsentReportBytes = 1 << 20;

int makePrivateFolder(const std::filesystem::path &folder, base::ErrorLog &log)
{
	struct stat status;
	if ((mkdir(folder.c_str(), 0700) && errno != EEXIST) || lstat(folder.c_str(), &status))
		return log.fail(-errno, strerror(errno));
	if (!S_ISDIR(status.st_mode) || status.st_uid != geteuid() || (status.st_mode & 0022))
		return log.fail(-EPERM, "it must be a folder of the user's that nobody else can write");

	return 0;
}

int listenAt(const UniqueFD &listener, const std::filesystem::path &path, base::ErrorLog &log)
{
	if (const int ret = makePrivateFolder(path.parent_path(), log))
		return ret;

	sockaddr_un address{ AF_UNIX, {} };
	path.native().copy(address.sun_path, sizeof(address.sun_path) - 1);
	if (path.native() != address.sun_path)
		return log.fail(-ENAMETOOLONG, "the path is too long for a socket");

	/* Nobody can connect before listen(), by when the mode is right. */
	if ((unlink(path.c_str()) && errno != ENOENT) ||
	    bind(listener.get(), reinterpret_cast<sockaddr *>(&address), sizeof(address)) ||
	    chmod(path.c_str(), 0600) || listen(listener.get(), kMaxClients))
		return log.fail(-errno, strerror(errno));

	return 0;
}

} /* namespace */

struct ControlSocket::Client {
	enum class Wants : uint8_t {
		Nothing,
		Reports,
		NextRecording,
		Recording,
	};

	explicit Client(UniqueFD socket)
		: channel(std::move(socket), kMaxCommandBytes), readable(channel.fd(), EventNotifier::Read),
		  writable(channel.fd(), EventNotifier::Write)
	{
		writable.setEnabled(false);
	}

	void send(const ipc::Message &message)
	{
		channel.send(message);
		writable.setEnabled(channel.unsentBytes());

		if (channel.unsentBytes() > kMaxUnsentBytes) {
			wants = Wants::Nothing;
			shutdown(channel.fd(), SHUT_RDWR);
		}
	}

	ipc::Channel channel;
	EventNotifier readable;
	EventNotifier writable;
	Wants wants = Wants::Nothing;
	std::string subject;
};

std::unique_ptr<ControlSocket> ControlSocket::fromEnvironment(Supervisor &supervisor)
{
	const char *setting = utils::secure_getenv("ACAMERA_CTL");
	if (!setting || !*setting || setting == std::string_view("0"))
		return nullptr;

	const std::filesystem::path path = ipc::controlFolder() / (uniqueName(supervisor.model()) + ipc::kSocketSuffix);
	UniqueFD listener(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));

	base::ErrorLog log;
	if (*setting != '/' && setting != std::string_view("1"))
		log.fail(-EINVAL, "ACAMERA_CTL must be 0, 1 or an absolute path");

	if (log.error() || listenAt(listener, path, log)) {
		LOG(Acamera, Error) << "acamera-ctl is off: " << path.parent_path().native() << ": " << log.message();
		return nullptr;
	}

	LOG(Acamera, Info) << "acamera-ctl can connect to " << path.native();
	return std::unique_ptr<ControlSocket>(new ControlSocket(supervisor, path, std::move(listener)));
}

ControlSocket::ControlSocket(Supervisor &supervisor, std::filesystem::path path, UniqueFD listener)
	: supervisor_(supervisor), path_(std::move(path)), listener_(std::move(listener)),
	  notifier_(listener_.get(), EventNotifier::Read)
{
	notifier_.activated.connect(this, &ControlSocket::accept);
	supervisor_.statisticsSent.connect(this, &ControlSocket::statisticsSent);
	supervisor_.traffic.connect(this, &ControlSocket::record);

	/* Not at once, since a client learns that it is closed within its own signal. */
	sweeper_.timeout.connect(
		this, [this] { clients_.remove_if([](const auto &client) { return client->channel.closed(); }); });
}

ControlSocket::~ControlSocket()
{
	supervisor_.statisticsSent.disconnect(this);
	supervisor_.traffic.disconnect(this);
	unlink(path_.c_str());
}

void ControlSocket::accept()
{
	UniqueFD socket(accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));

	ucred peer{};
	socklen_t size = sizeof(peer);
	if (getsockopt(socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size) || peer.uid != geteuid() ||
	    clients_.size() >= kMaxClients)
		return;

	const std::shared_ptr<Client> &client = clients_.emplace_back(std::make_shared<Client>(std::move(socket)));
	for (EventNotifier *notifier : { &client->readable, &client->writable })
		notifier->activated.connect(this, [this, weak = std::weak_ptr(client)] { serve(weak.lock()); });
}

void ControlSocket::serve(const std::shared_ptr<Client> &client)
{
	client->channel.flush();
	client->writable.setEnabled(client->channel.unsentBytes());

	while (const std::optional<ipc::Message> message = client->channel.receive())
		execute(client, ipc::unpack<ipc::Command>(*message).value_or(ipc::Command()).words);

	if (client->channel.closed()) {
		client->wants = Client::Wants::Nothing;
		client->readable.setEnabled(false);
		client->writable.setEnabled(false);
		sweeper_.start(std::chrono::milliseconds(0));
	}
}

int ControlSocket::changeOverrides(const Words &words, base::ErrorLog &log)
{
	ipc::Overrides overrides = supervisor_.overrides();

	if (words[0] == "freeze" || words[0] == "resume")
		overrides.frozen = words[0] == "freeze";

	for (const std::string &block : std::span(words).subspan(1)) {
		if (!std::ranges::count(ipc::Overrides::kBlocks, block))
			return log.fail(-EINVAL, "there is no block '" + block + "'");

		std::erase(overrides.bypassed, block);
		if (words[0] == "bypass")
			overrides.bypassed.push_back(block);
	}

	supervisor_.setOverrides(overrides);
	return 0;
}

void ControlSocket::execute(const std::shared_ptr<Client> &client, const Words &words)
{
	const Supervisor::Reply reply = [weak = std::weak_ptr(client)](const ipc::Answer &answer) {
		if (const std::shared_ptr<Client> stillThere = weak.lock())
			stillThere->send(pack(answer));
	};

	const std::string verb = words.empty() ? "" : words[0];

	if ((verb == "get" || verb == "save") && words.size() == 2) {
		supervisor_.query({ verb, words[1] }, reply);
	} else if (verb == "set" && words.size() % 2) {
		std::vector<ipc::TuningEdit> edits;
		for (std::size_t i = 1; i < words.size(); i += 2)
			edits.push_back({ .key = words[i], .value = words[i + 1] });

		supervisor_.editTuning(edits, reply);
	} else if (verb == "load" && words.size() == 2) {
		supervisor_.loadTuning(words[1], reply);
	} else if (verb == "freeze" || verb == "resume" || verb == "bypass" || verb == "restore") {
		base::ErrorLog log;
		const int ret = changeOverrides(words, log);
		reply({ .text = log.message(), .failed = ret < 0 });
	} else if ((verb == "status" || verb == "stats") && supervisor_.streaming()) {
		client->wants = Client::Wants::Reports;
		client->subject = verb;
	} else if (verb == "record") {
		/* Only an IPA that is recorded from its start can be replayed. */
		client->wants = Client::Wants::NextRecording;
		supervisor_.restart(reply);
	} else {
		reply({ .text = verb == "status" || verb == "stats" ? "the camera is not streaming"
								    : "the camera does not know that command",
			.failed = true });
	}
}

void ControlSocket::statisticsSent()
{
	for (const std::shared_ptr<Client> &client : clients_) {
		if (client->wants != Client::Wants::Reports || client->channel.unsentBytes() > kMaxUnsentReportBytes)
			continue;

		supervisor_.query({ client->subject, {} }, [weak = std::weak_ptr(client)](const ipc::Answer &answer) {
			if (const std::shared_ptr<Client> stillThere = weak.lock();
			    stillThere && !answer.failed && !answer.text.empty())
				stillThere->send(pack(answer));
		});
	}
}

void ControlSocket::record(const ipc::Message &message)
{
	for (const std::shared_ptr<Client> &client : clients_) {
		if (client->wants == Client::Wants::NextRecording && message.kind == ipc::MessageKind::Init) {
			client->wants = Client::Wants::Recording;
			client->send(pack(ipc::recordingInfo()));
		}

		if (client->wants == Client::Wants::Recording && isRecorded(message))
			client->send(message);
	}
}

} /* namespace libcamera::acamera */
