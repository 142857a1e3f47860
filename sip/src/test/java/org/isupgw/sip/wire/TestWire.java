package org.isupgw.sip.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.isupgw.config.TlsConfig;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.runtime.Drains;
import org.isupgw.runtime.Staging;
import org.isupgw.runtime.loop.CallLoop;

/** The real wire on a loop of its own, with all that it reports in inboxes. */
public final class TestWire
    implements SipWire.Receiver, NettyWire.Directory, FlowUsers, AutoCloseable {
  /** A message, and how it came. */
  public record Arrival(Flow flow, String text) {}

  static final InetAddress STRANGER = NetUtil.createInetAddressFromIpAddressString("127.0.0.9");

  public final InetSocketAddress address;
  final Inbox<String> faults = new Inbox<>();
  private final Inbox<Arrival> arrivals = new Inbox<>();
  private final Flow.Transport transport;
  private final CallLoop loop = new CallLoop();
  private final NettyWire wire;
  private final Drains drains = new Drains(loop);

  /** The flow of each call that a test pretends to have. */
  final List<Flow> calls = new CopyOnWriteArrayList<>();

  TestWire(Flow.Transport transport, InetAddress host, TlsConfig tls, Duration handshake)
      throws IOException {
    this(transport, host, tls, handshake, 1000);
  }

  TestWire(
      Flow.Transport transport,
      InetAddress host,
      TlsConfig tls,
      Duration handshake,
      int mostEachWay)
      throws IOException {
    this.transport = transport;
    address = new InetSocketAddress(host, FreePorts.next());
    wire = new NettyWire(loop.executor(), handshake, mostEachWay);
    wire.spareConnectionsOf(this);
    if (tls != null) {
      wire.secureBy(tls);
    }
    wire.serve(this, this);
    wire.listen(List.of(new Listener(transport, address)));
  }

  public static TestWire tls(TlsConfig tls) throws IOException {
    return new TestWire(
        Flow.Transport.TLS, FreePorts.loopback(0).getAddress(), tls, Inbox.PATIENCE);
  }

  public Flow to(InetSocketAddress far, String... names) {
    return new Flow(transport, address, far).withNames(Set.of(names));
  }

  public void sends(Flow flow, String text) {
    loop.await(() -> wire.send(flow, text.getBytes(UTF_8), faults::add));
  }

  public Arrival next() {
    return arrivals.take("a message", Inbox.PATIENCE);
  }

  public String fault() {
    return faults.take("a fault", Inbox.PATIENCE);
  }

  /** Goes on with that transport at its address. */
  void reloads(TlsConfig tls, Flow.Transport next) throws IOException {
    try (Staging staging = new Staging()) {
      staging.add(wire.stageTls(tls, drains, this));
      staging.add(wire.stageListeners(List.of(new Listener(next, address)), drains, this));
      staging.apply();
    }
  }

  List<Drains.Status> draining() {
    return loop.ask(drains::status);
  }

  @Override
  public int count(Predicate<Flow> flows) {
    return (int) calls.stream().filter(flows).count();
  }

  @Override
  public IntSupplier countdown(Predicate<Flow> flows) {
    return () -> count(flows);
  }

  @Override
  public Set<InetSocketAddress> farEnds() {
    return calls.stream().map(Flow::remote).collect(Collectors.toSet());
  }

  boolean heardNothing() {
    return loop.ask(() -> arrivals.poll(Duration.ZERO).isEmpty());
  }

  void unanswered(Flow flow) {
    loop.await(() -> wire.unanswered(flow));
  }

  int connections() {
    return loop.ask(wire::connectionCount);
  }

  @Override
  public void received(Flow flow, byte[] message) {
    arrivals.add(new Arrival(flow, new String(message, UTF_8)));
  }

  @Override
  public void garbled(Flow flow, String reason) {
    faults.add(reason);
  }

  @Override
  public void broken(Flow flow, String reason) {
    faults.add(reason);
  }

  @Override
  public boolean includes(InetAddress host) {
    return !host.equals(STRANGER);
  }

  @Override
  public String tlsName(InetSocketAddress far) {
    return "directory.test";
  }

  @Override
  public void close() {
    loop.close();
  }
}
