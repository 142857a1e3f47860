package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.isupgw.call.core.IsupSide;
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

  private final Weather weather;
  private final List<String> endpoints;
  private final MgcpEndpoints gateway;
  private final SocketlessMgcp agent;
  private final Weather.Way in;
  private final Weather.Way out;

  /** The gateway's own commands. The first is repeated until it is answered. */
  private final Deque<Command> commands = new ArrayDeque<>();

  /** The call agent's commands whose responses have not reached it, by transaction id. */
  private final Map<Integer, Outstanding> outstanding = new HashMap<>();

  private record Outstanding(String endpoint, long since) {}

  private IsupSide side;
  private boolean reachable = true;
  private boolean up;
  private boolean owesRestart;
  private int lastTransaction;

  MgcpMedia(Weather weather, List<String> endpoints) {
    this.weather = weather;
    this.endpoints = endpoints;
    gateway = new MgcpEndpoints(weather, this::command);
    in = weather.new Way("MGCP", "gateway > mg1", false, false);
    out = weather.new Way("MGCP", "mg1 > gateway", false, false);
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 2427);
    Duration audits = Duration.ofSeconds(weather.oneOf(List.of(5, 60)));
    MgcpSettings settings =
        new MgcpSettings(
            NAME,
            address,
            address,
            endpoints,
            audits,
            MgcpEndpoints.CODECS,
            weather.chance(70),
            MgcpEndpoints.RESOURCES,
            // Calls are kept for as long, so that some outages end them and others do not.
            audits);
    Random random = new Random(weather.random.nextLong());
    agent = new SocketlessMgcp(settings, weather.clock, this::take, random);
  }

  @Override
  public MediaGateway backEnd() {
    return agent;
  }

  @Override
  public void connect(IsupSide to) {
    side = to;
    agent.start(this);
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
    up = true;
    side.setMediaGatewayUp(NAME, true);
  }

  @Override
  public void silent(String reason) {
    weather.happen("MGCP gateway taken for silent", reason);
    up = false;
    side.setMediaGatewaySilent(NAME);
  }

  @Override
  public void down(String reason) {
    weather.happen("MGCP gateway taken for down", reason);
    up = false;
    side.setMediaGatewayUp(NAME, false);
  }

  @Override
  public void channelsDown(Set<?> which, String reason) {
    side.setChannelsUp(NAME, which, false);
  }

  @Override
  public void channelsUp(Set<?> which) {
    side.setChannelsUp(NAME, which, true);
  }

  private boolean isAtRest(String endpoint) {
    outstanding.values().removeIf(sent -> weather.clock.nanos() - sent.since > GIVEN_UP.toNanos());
    // Changes wait for a silent gateway.
    return up
        && outstanding.values().stream().noneMatch(sent -> sent.endpoint.equals(endpoint))
        && commands.stream().noneMatch(command -> command.endpoint().equals(endpoint));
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
      send(command.text(), () -> {});
      weather.clock.schedule(Duration.ofSeconds(1), () -> repeat(command));
    }
  }

  private void take(byte[] datagram) {
    weather.sent(datagram);
    List<MgcpMessage> messages = MgcpParser.parse(datagram);
    for (MgcpMessage message : messages) {
      if (message instanceof Command command) {
        outstanding.put(
            command.transaction(), new Outstanding(command.endpoint(), weather.clock.nanos()));
      }
    }
    if (reachable) {
      in.carry(() -> brief(new String(datagram, ISO_8859_1)), () -> receive(messages));
    }
  }

  private void receive(List<MgcpMessage> messages) {
    for (MgcpMessage message : messages) {
      if (message instanceof Command command) {
        send(gateway.respond(command).text(), () -> outstanding.remove(command.transaction()));
      } else if (!commands.isEmpty()
          && ((Response) message).transaction() == commands.element().transaction()) {
        commands.remove();
        commands.stream().limit(1).toList().forEach(this::repeat);
      }
    }
  }

  private void send(String text, Runnable arrived) {
    if (reachable) {
      out.carry(
          () -> brief(text),
          () -> {
            arrived.run();
            agent.receive(text.getBytes(ISO_8859_1));
          });
    }
  }

  private static String brief(String text) {
    return String.join(" | ", text.lines().filter(line -> !line.matches("|[a-ln-z]=.*")).toList());
  }
}
