package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.isupgw.call.core.IsupSide;
import org.isupgw.config.Config;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.isup.Cic;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.mgcp.MgcpMessage;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.media.mgcp.MgcpParser;
import org.isupgw.media.mgcp.MgcpSettings;
import org.isupgw.media.mgcp.SocketlessMgcp;

/** The real MGCP call agent, a bad network, and a gateway that fails and restarts at random. */
final class MgcpMedia implements RandomMedia, MediaGateway.Listener {
  /** By then the call agent has given a command up, and no copy is on its way. */
  private static final Duration GIVEN_UP = Duration.ofSeconds(30);

  /** With its pause. */
  private static final Duration LONGEST_KEY = Duration.ofMillis(800);

  private final Weather weather;
  private final List<String> endpoints;
  private final MgcpEndpoints gateway;
  private final Duration audits;
  private final boolean hasT38;

  /** Some silences outlast this, and others do not. */
  private final Duration keepCalls;

  private final Weather.Way in;
  private final Weather.Way out;

  /** The gateway's own commands. The first is repeated until it is answered. */
  private final Deque<Command> commands = new ArrayDeque<>();

  /** The call agent's commands whose responses have not reached it, by transaction id. */
  private final Map<Integer, Outstanding> outstanding = new HashMap<>();

  private record Outstanding(String endpoint, long since) {}

  /** The endpoints of which the call agent has yet to ask, after a restart or a silence. */
  private final Set<String> unaudited = new HashSet<>();

  /** By endpoint: a change of tone waits for a key that is sounding. */
  private final Map<String, Long> soundingUntil = new HashMap<>();

  private SocketlessMgcp agent;

  /** Null while no process runs. */
  private IsupSide side;

  /** The latest process from which a datagram has come. None of an earlier one overtakes that. */
  private int heardFrom;

  private int processes;

  /** Until then it does one command at a time, in the order of their arrival, or none. */
  private long slowUntil;

  private Duration perCommand = Duration.ZERO;
  private long busyUntil;

  /** When a datagram of its last reached a call agent that it had heard from. */
  private long lastHeard;

  private Instant failedAsAWhole = Instant.MIN;
  private boolean reachable = true;
  private boolean up;
  private boolean isSilent;
  private boolean owesRestart;
  private int lastTransaction;

  MgcpMedia(Weather weather, Config config) {
    this.weather = weather;
    endpoints = endpoints(config);
    gateway = new MgcpEndpoints(weather, this::command);
    in = weather.new Way("MGCP", "gateway > mg1", false, false);
    out = weather.new Way("MGCP", "mg1 > gateway", false, false);
    audits = Duration.ofSeconds(weather.oneOf(List.of(5, 60)));
    hasT38 = weather.chance(70);
    keepCalls = Duration.ofSeconds(weather.oneOf(List.of(5, 60, 180)));
  }

  @Override
  public MediaGateway backEnd(Lifetime life, Config config) {
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 2427);
    MgcpSettings settings =
        new MgcpSettings(
            NAME,
            address,
            address,
            endpoints(config),
            audits,
            MgcpEndpoints.CODECS,
            hasT38,
            MgcpEndpoints.RESOURCES,
            keepCalls);
    Random random = new Random(weather.random.nextLong());
    agent = new SocketlessMgcp(settings, life, sent -> life.unlessOver(() -> take(sent)), random);
    processes++;
    return agent;
  }

  @Override
  public void connect(IsupSide to) {
    side = to;
    agent.start(this);
  }

  @Override
  public void disconnect() {
    side = null;
    up = false;
    outstanding.clear();
    unaudited.addAll(endpoints);
  }

  @Override
  public Instant failedAt(Cic cic) {
    Instant own = gateway.failedAt(cic);
    return own.isAfter(failedAsAWhole) ? own : failedAsAWhole;
  }

  @Override
  public void slowDown() {
    long now = weather.clock.nanos();
    if (now < Math.max(slowUntil, busyUntil)) {
      return;
    }
    Duration time = Duration.ofSeconds(5 + weather.random.nextInt(weather.chance(80) ? 20 : 100));
    boolean pauses = weather.chance(60);
    weather.happen(pauses ? "MGCP gateway pauses" : "MGCP gateway is slow", time);
    slowUntil = now + time.toNanos();
    busyUntil = pauses ? slowUntil : now;
    perCommand = Duration.ofMillis(pauses ? 0 : weather.oneOf(List.of(50, 300)));
  }

  @Override
  public boolean isPaused() {
    return weather.clock.nanos() < Math.max(slowUntil, busyUntil) + GIVEN_UP.toNanos()
        && busyUntil > 0;
  }

  @Override
  public void act() {
    gateway.observe(weather.oneOf(endpoints), weather.chance(20)).ifPresent(this::command);
    gateway.resources().forEach(each -> gateway.observe(each, false).ifPresent(this::command));
  }

  @Override
  public void disturb() {
    String endpoint = weather.oneOf(endpoints);
    switch (weather.random.nextInt(weather.lossy ? 8 : 5)) {
      case 0 -> restart("*@mg1", "restart");
      case 1 -> restart(endpoint, "forced");
      case 2 -> restart("*@mg1", "graceful");
      case 3 -> gateway.drop(endpoint).ifPresent(this::command);
      case 4 -> gateway.refusePercent = 30;
      case 5 -> in.stall(Duration.ofSeconds(1 + weather.random.nextInt(20)));
      case 6 -> {
        weather.happen("MGCP gateway restarts unheard", "");
        gateway.forget(name -> true);
      }
      default -> {
        weather.happen("MGCP gateway out of reach", "");
        reachable = false;
      }
    }
  }

  @Override
  public void mend() {
    reachable = true;
    gateway.refusePercent = 0;
    if (owesRestart) {
      restart("*@mg1", "restart");
    }
  }

  @Override
  public void calm() {
    endpoints.forEach(endpoint -> gateway.observe(endpoint, false).ifPresent(this::command));
  }

  @Override
  public int connections() {
    return gateway.size();
  }

  @Override
  public Optional<Connection> at(int port) {
    return gateway.at(port, this::isAtRest);
  }

  @Override
  public boolean wasDeleted(int port) {
    return gateway.wasDeleted(port);
  }

  @Override
  public boolean hasRefused(int port) {
    return gateway.hasRefused(port);
  }

  @Override
  public List<Integer> ports(Cic cic) {
    return gateway.ports(cic);
  }

  @Override
  public void assertConnected(Predicate<Cic> answered) {
    gateway.assertConnected(answered);
  }

  @Override
  public void close() {
    gateway.assertIdle();
    Check.TIMERS.that(agent.timers() == 2, "", "MGCP has more than its audit and history timers");
    agent.close();
  }

  @Override
  public void up() {
    if (isSilent) {
      weather.count(
          gateway.size() > 0 ? "MGCP gateway is back, with calls" : "MGCP gateway is back");
    }
    isSilent = false;
    up = true;
    side.setMediaGatewayUp(NAME, true);
  }

  @Override
  public void down(String reason) {
    weather.happen("MGCP gateway taken for down", reason);
    isSilent = false;
    if (weather.clock.nanos() - lastHeard >= keepCalls.toNanos()) {
      failedAsAWhole = weather.now();
    }
    up = false;
    side.setMediaGatewayUp(NAME, false);
  }

  @Override
  public void silent(String reason) {
    weather.happen("MGCP gateway taken for silent", reason);
    isSilent = true;
    up = false;
    unaudited.addAll(endpoints);
    side.circuitsOn(NAME).silent();
  }

  @Override
  public void channelsDown(Set<?> which, String reason) {
    side.circuitsOn(NAME).setChannelsUp(which, false);
  }

  @Override
  public void channelsUp(Set<?> which) {
    side.circuitsOn(NAME).setChannelsUp(which, true);
  }

  private boolean isAtRest(String endpoint) {
    outstanding.values().removeIf(sent -> weather.clock.nanos() - sent.since > GIVEN_UP.toNanos());
    // Changes wait for a silent gateway.
    return up
        && agent.backlog() == 0
        && weather.clock.nanos() >= soundingUntil.getOrDefault(endpoint, 0L)
        && !unaudited.contains(endpoint)
        && outstanding.values().stream().noneMatch(sent -> sent.endpoint.equals(endpoint))
        && commands.stream().noneMatch(command -> command.endpoint().equals(endpoint));
  }

  private void inItsTurn(Runnable work) {
    long now = weather.clock.nanos();
    if (now >= slowUntil && now > busyUntil) {
      work.run();
    } else {
      busyUntil = Math.max(now, busyUntil) + (now < slowUntil ? perCommand.toNanos() : 0);
      weather.clock.schedule(Duration.ofNanos(busyUntil - now), work);
    }
  }

  private static List<String> endpoints(Config config) {
    return config.trunkGroups().stream()
        .flatMap(group -> group.circuits().stream())
        .map(TrunkGroupConfig.Circuit::endpoint)
        .toList();
  }

  private void restart(String name, String method) {
    weather.happen("RSIP " + method, name);
    owesRestart = !method.equals("restart");
    Command restart = Command.of("RSIP", name).with("RM", method);
    if (method.equals("graceful")) {
      restart = restart.with("RD", "5");
    } else {
      gateway.forget(endpoint -> name.startsWith("*") || name.equals(endpoint));
    }
    command(restart);
  }

  private void command(Command command) {
    commands.add(command.numbered(++lastTransaction));
    if (commands.size() == 1) {
      repeat(commands.element());
    }
  }

  private void repeat(Command command) {
    if (command.equals(commands.peek())) {
      if (weather.clock.nanos() >= busyUntil) {
        send(
            command.text(),
            () -> failedAsAWhole = command.verb().equals("RSIP") ? weather.now() : failedAsAWhole);
      }
      weather.clock.schedule(Duration.ofSeconds(1), () -> repeat(command));
    }
  }

  private void take(byte[] datagram) {
    weather.sent(datagram);
    List<MgcpMessage> messages = MgcpParser.parse(datagram);
    for (MgcpMessage message : messages) {
      if (message instanceof Command command) {
        if (up) {
          unaudited.remove(command.endpoint());
        }
        if (!outstanding.containsKey(command.transaction())) {
          gateway.noteKey(command);
        }
        outstanding.put(
            command.transaction(), new Outstanding(command.endpoint(), weather.clock.nanos()));
      }
    }
    if (reachable) {
      int from = processes;
      in.carry(
          () -> brief(new String(datagram, ISO_8859_1)),
          () -> inItsTurn(() -> receive(from, messages)));
    }
  }

  private void receive(int from, List<MgcpMessage> messages) {
    if (from < heardFrom) {
      return;
    } else if (from > heardFrom) {
      heardFrom = from;
      gateway.agentRestarted();
    }
    for (MgcpMessage message : messages) {
      if (message instanceof Command command) {
        send(gateway.respond(command).text(), () -> answered(command));
      } else if (!commands.isEmpty()
          && ((Response) message).transaction() == commands.element().transaction()) {
        commands.remove();
        commands.stream().limit(1).toList().forEach(this::repeat);
      }
    }
  }

  private void answered(Command command) {
    if (outstanding.remove(command.transaction()) != null && MgcpEndpoints.playsKey(command)) {
      soundingUntil.put(command.endpoint(), weather.clock.nanos() + LONGEST_KEY.toNanos());
    }
  }

  private void send(String text, Runnable arrived) {
    if (reachable) {
      out.carry(
          () -> brief(text),
          () -> {
            arrived.run();
            if (side != null) {
              lastHeard = heardFrom == processes ? weather.clock.nanos() : lastHeard;
              agent.receive(text.getBytes(ISO_8859_1));
            }
          });
    }
  }

  private static String brief(String text) {
    return String.join(" | ", text.lines().filter(line -> !line.matches("|[a-ln-z]=.*")).toList());
  }
}
