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

#include "ipc/recording.h"
#include "pipeline/ipa_host/recorder.h"
#include "pipeline/ipa_host/supervisor.h"

namespace libcamera::acamera {

namespace {

constexpr std::size_t kMaxClients = 16;
constexpr std::size_t kMaxCommandBytes = 1 << 20;

/* A client that reads too slowly is dropped, and never holds up the stream. */
constexpr std::size_t kMaxUnsentBytes = 64 << 20;

/* Returns why it cannot be used, or nothing. */
std::string makePrivateFolder(const std::filesystem::path &folder)
{
	struct stat status;
	if ((mkdir(folder.c_str(), 0700) && errno != EEXIST) || lstat(folder.c_str(), &status))
		return strerror(errno);

	return S_ISDIR(status.st_mode) && status.st_uid == geteuid() && !(status.st_mode & 0022)
		       ? ""
		       : "it must be a folder of the user's that nobody else can write";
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

	const std::filesystem::path path =
		ipc::controlFolder() / (uniqueName(supervisor.recipe().init.model) + ipc::kSocketSuffix);
	UniqueFD listener(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));

	sockaddr_un address{ AF_UNIX, {} };
	path.native().copy(address.sun_path, sizeof(address.sun_path) - 1);

	std::string cause = *setting == '/' || setting == std::string_view("1")
				    ? makePrivateFolder(path.parent_path())
				    : "ACAMERA_CTL must be 0, 1 or an absolute path";
	if (cause.empty() && path.native() != address.sun_path)
		cause = "the path is too long for a socket";

	/* Nobody can connect before listen(), by when the mode is right. */
	if (cause.empty() && ((unlink(path.c_str()) && errno != ENOENT) ||
			      bind(listener.get(), reinterpret_cast<sockaddr *>(&address), sizeof(address)) ||
			      chmod(path.c_str(), 0600) || listen(listener.get(), kMaxClients)))
		cause = strerror(errno);

	if (!cause.empty()) {
		LOG(Acamera, Error) << "acamera-ctl is off: " << path.parent_path().native() << ": " << cause;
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
		obey(client, ipc::unpack<ipc::Command>(*message).value_or(ipc::Command()).words);

	if (client->channel.closed()) {
		client->wants = Client::Wants::Nothing;
		client->readable.setEnabled(false);
		client->writable.setEnabled(false);
		sweeper_.start(std::chrono::milliseconds(0));
	}
}

/* Returns what is wrong, or nothing. */
std::string ControlSocket::changeOverrides(const Words &words)
{
	ipc::Overrides overrides = supervisor_.overrides();

	if (words[0] == "freeze" || words[0] == "resume")
		overrides.frozen = words[0] == "freeze";

	for (const std::string &block : std::span(words).subspan(1)) {
		if (!std::ranges::count(ipc::Overrides::kBlocks, block))
			return "there is no block '" + block + "'";

		std::erase(overrides.bypassed, block);
		if (words[0] == "bypass")
			overrides.bypassed.push_back(block);
	}

	supervisor_.setOverrides(overrides);
	return {};
}

void ControlSocket::obey(const std::shared_ptr<Client> &client, const Words &words)
{
	const Supervisor::Reply reply = [weak = std::weak_ptr(client)](const ipc::Answer &answer) {
		if (const std::shared_ptr<Client> stillThere = weak.lock())
			stillThere->send(pack(answer));
	};

	const std::string verb = words.empty() ? "" : words[0];

	if ((verb == "get" || verb == "save") && words.size() == 2) {
		supervisor_.query({ verb, words[1] }, reply);
	} else if (verb == "set" && words.size() % 2) {
		IpaRecipe recipe = supervisor_.recipe();
		recipe.files.forgetLibraries();

		for (std::size_t i = 1; i < words.size(); i += 2) {
			std::vector<ipc::TuningEdit> &edits = recipe.init.edits;
			if (!edits.empty() && edits.back().key == words[i])
				edits.pop_back();
			edits.push_back({ words[i], words[i + 1] });
		}

		supervisor_.replace(std::move(recipe), reply);
	} else if (verb == "load" && words.size() == 2) {
		IpaRecipe recipe = supervisor_.recipe();
		recipe.files = recipe.files.withTuning(words[1]);
		recipe.init.edits.clear();

		/* A pipe would block the stream. */
		std::error_code ignored;
		if (std::filesystem::is_other(words[1], ignored))
			reply({ words[1] + ": not a regular file", true });
		else
			supervisor_.replace(std::move(recipe), reply);
	} else if (verb == "freeze" || verb == "resume" || verb == "bypass" || verb == "restore") {
		const std::string error = changeOverrides(words);
		reply({ error, !error.empty() });
	} else if ((verb == "status" || verb == "stats") && supervisor_.streaming()) {
		client->wants = Client::Wants::Reports;
		client->subject = verb;
	} else if (verb == "record") {
		/* Only an IPA that is recorded from its birth can be replayed. */
		client->wants = Client::Wants::NextRecording;
		supervisor_.replace(supervisor_.recipe(), reply);
	} else {
		reply({ verb == "status" || verb == "stats" ? "the camera is not streaming"
							    : "the camera does not know that command",
			true });
	}
}

void ControlSocket::statisticsSent()
{
	for (const std::shared_ptr<Client> &client : clients_) {
		if (client->wants != Client::Wants::Reports)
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
		if (client->wants == Client::Wants::NextRecording && message.kind == ipc::MessageKind::Init)
			client->wants = Client::Wants::Recording;
		if (client->wants == Client::Wants::Recording && isRecorded(message))
			client->send(message);
	}
}

} /* namespace libcamera::acamera */
