package org.isupgw.gateway;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Core;
import org.isupgw.call.core.Shutdown;
import org.isupgw.call.maintenance.CircuitAction;
import org.isupgw.call.maintenance.CircuitCommands;
import org.isupgw.config.Config;
import org.isupgw.config.ConsoleConfig;
import org.isupgw.config.SipConfig;
import org.isupgw.console.Stores;
import org.isupgw.console.access.Access;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.access.AuditLog;
import org.isupgw.console.billing.Billing;
import org.isupgw.console.http.Backend;
import org.isupgw.console.http.BackupResource;
import org.isupgw.console.http.CdrResource;
import org.isupgw.console.http.CircuitCommandResource;
import org.isupgw.console.http.CircuitView;
import org.isupgw.console.http.HttpApi;
import org.isupgw.console.http.HttpPort;
import org.isupgw.console.http.StatusResource;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.console.monitor.Monitor;
import org.isupgw.console.monitor.Sources;
import org.isupgw.console.monitor.Status;
import org.isupgw.console.node.Ending;
import org.isupgw.console.node.NodeResource;
import org.isupgw.console.reload.ReloadResource;
import org.isupgw.console.reload.Reloader;
import org.isupgw.console.reload.Reloading;
import org.isupgw.console.trace.CallViews;
import org.isupgw.console.trace.CallsResource;
import org.isupgw.console.trace.Tracing;
import org.isupgw.db.RecordStore;
import org.isupgw.isup.Cic;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.BufferedRandom;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.loop.CallLoop;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sip.trunk.DnsLocator;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.NettyWire;
import org.isupgw.sip.wire.QueuedReceiver;
import org.isupgw.ssp.Ssp;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running gateway: gives the {@link Core} its loop, its sockets and its store. */
public final class Gateway implements Backend, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);

  /** What closing does with the calls. */
  private enum Exit {
    /** It leaves them as it found them, for a start that succeeds. */
    FAILED_START,
    DETACH,
    STOP
  }

  private final Deque<AutoCloseable> toClose;
  private final Counters counters = new Counters();
  private final Map<String, String> mediaFaults = new ConcurrentHashMap<>();
  private final RecordStore records;
  private final AuditLog audit;
  private final Alarms alarms;
  private final CallLoop loop;
  private final Map<String, MediaGateway> mediaGateways;
  private final Mtp mtp;
  private final NettyWire sip;
  private final Core core;
  private final CircuitCommands commands;
  private final Shutdown shutdown;
  private final Monitor monitor;
  private final Reloader reloader;
  private final ConsoleConfig console;
  private final HttpPort httpPort;
  private final Access access;

  /** Runs once, and then lets go of all that was read from the journal. */
  private Runnable adoptCalls;

  private @Nullable HttpApi http;
  private volatile Exit exit = Exit.FAILED_START;

  private Gateway(Config config, AdminPassword password, Deque<AutoCloseable> toClose)
      throws IOException {
    this.toClose = toClose;
    records = Stores.openWithRetention(config);
    toClose.push(() -> closeUnlessDetaching(records));
    Inheritance inheritance = new Inheritance(records);
    audit = AuditLog.open(config.dataDir(), InstantSource.system());
    console = config.console();
    httpPort = own(HttpPort.bind(console.listen()));
    access = Access.open(config.dataDir(), password, audit);
    alarms = own(Alarms.open(config.dataDir(), InstantSource.system()));
    Billing billing =
        new Billing(config, records, alarms, outcome -> audit.add("local", "cdr export", outcome));
    toClose.push(() -> closeUnlessDetaching(billing::close));
    loop = own(new CallLoop());
    mediaGateways = MediaGateways.of(config, loop.executor());
    mediaGateways.values().forEach(toClose::push);
    sip = new NettyWire(loop.executor(), config.sip().tls());
    Environment environment =
        new Environment(
            loop, InstantSource.system(), new BufferedRandom(new SecureRandom()), counters);
    Core.Ports ports =
        new Core.Ports(this::transfer, sip, mediaGateways, new StoreSink(records, loop::post));
    core = loop.ask(() -> Core.of(config, environment, ports));
    Ssp ssp = loop.ask(() -> Ssp.on(core, config, environment, ports));
    AtomicLong overflowed = counters.named("isup.overflowed");
    mtp = own(Signalling.of(config, inheritance.exchanges(), loop, core::isup, overflowed));
    own(Tracing.export(config.tracing(), core.calls().tracer(), loop, counters));
    Optional<Duration> keepCalls = config.restart().keepCalls();
    adoptCalls =
        () -> inheritance.handTo(() -> new Adoption(core, ports, environment, keepCalls), loop);
    toClose.push(() -> leaveCalls(ports));
    shutdown = new Shutdown(core, loop, config.shutdownWait(), ssp.throttles()::close);
    commands = new CircuitCommands(config, loop, core.isup()::trunkGroup);
    mediaGateways.keySet().forEach(name -> mediaFaults.put(name, "it has not answered yet"));
    Sources sources =
        new Sources(
            mtp::links,
            Signalling.unreachable(config, mtp),
            () -> mediaGateways,
            () -> mediaFaults,
            records::status);
    monitor = own(Monitor.start(core, ssp, environment, loop::ask, sources, alarms));
    reloader = Reloading.of(config, loop, core, ssp, commands, alarms);
  }

  /** Both steps of a start: {@link #carryCalls} and {@link #serveHttp}. */
  public static Gateway start(Config config, AdminPassword password) throws IOException {
    Gateway gateway = carryCalls(config, password);
    gateway.serveHttp(Ending.ofEmbedded());
    return gateway;
  }

  /** Opens the store and every socket. The exception's message is a plain line for the operator. */
  public static Gateway carryCalls(Config config, AdminPassword password) throws IOException {
    config.warnings().forEach(warning -> LOG.warn("{}", warning));
    Deque<AutoCloseable> toClose = new ArrayDeque<>();
    try {
      Gateway gateway = new Gateway(config, password, toClose);
      gateway.open(config);
      return gateway;
    } catch (IOException | RuntimeException e) {
      closeAll(toClose);
      throw e;
    }
  }

  /**
   * Starts the HTTP server, which takes as long as all the rest and which no call needs. Whatever
   * an operator can get wrong has been found by then; if it fails even so, the gateway is closed.
   */
  public synchronized void serveHttp(Ending ending) throws IOException {
    try {
      http = own(HttpApi.start(console, httpPort, access, resources(ending)));
    } catch (IOException | RuntimeException e) {
      closeAll(toClose);
      throw e;
    }
  }

  public AuditLog audit() {
    return audit;
  }

  public Alarms alarms() {
    return alarms;
  }

  public Status status() {
    return monitor.status();
  }

  public Reloader reloader() {
    return reloader;
  }

  public int httpPort() {
    return httpPort.number();
  }

  @Override
  public RecordStore records() {
    return records;
  }

  @Override
  public List<String> problems() {
    return monitor.problems();
  }

  @Override
  public List<CircuitView> circuits() {
    return monitor.circuits();
  }

  @Override
  public List<Cic> command(String trunkGroup, List<Cic> cics, CircuitAction action)
      throws IOException {
    return commands.run(trunkGroup, cics, action);
  }

  @Override
  public Map<String, Long> counters() {
    return monitor.counters();
  }

  /** Begins a graceful stop, or hurries it. {@code drained} runs when it is time to close. */
  public void drain(Runnable drained) {
    monitor.stopping();
    loop.post(() -> shutdown.request(drained));
  }

  /**
   * Closes the gateway, also during a graceful stop, for another process to go on from. It returns
   * when all is saved and every socket is closed.
   */
  public synchronized void detach() {
    if (http != null) {
      http.hurry();
    }
    exit = Exit.DETACH;
    records.announceDetach();
    closeAll(toClose);
    try {
      records.detach();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Releases all calls, then stores their records. */
  @Override
  public synchronized void close() {
    exit = Exit.STOP;
    closeAll(toClose);
  }

  /**
   * Restores and activates. All that can fail comes first: an adoption is a sign of life of its
   * calls, and a start that fails again and again would have them billed for as long.
   */
  private void open(Config config) throws IOException {
    Runnable takeMessages = loop.inbox().hold();
    sip.serve(new QueuedReceiver(loop.inbox(), core.sip().receiver()), core.sip().peers());
    for (SipConfig.Address listener : config.sip().listen()) {
      sip.listen(Flow.Transport.of(listener.transport()), listener.socket());
    }
    for (MediaGateway media : mediaGateways.values()) {
      media.bind();
    }
    mtp.bind();
    adoptCalls.run();
    adoptCalls = () -> {};
    for (Map.Entry<String, MediaGateway> media : mediaGateways.entrySet()) {
      media.getValue().start(new MediaWatch(media.getKey(), core.isup(), mediaFaults));
    }
    loop.await(() -> core.overload().watch(loop.inbox()));
    takeMessages.run();
    DnsLocator dns = own(new DnsLocator(config.sip().nameservers(), loop::post));
    loop.await(() -> core.sip().start(dns));
    toClose.push(() -> loop.await(core.sip()::stop));
    dns.awaitFirstAnswers();
    mtp.start();
  }

  private List<Object> resources(Ending ending) {
    List<Object> resources = new ArrayList<>();
    resources.add(new StatusResource(this));
    resources.add(new CircuitCommandResource(this));
    resources.add(new ReloadResource(reloader));
    resources.add(new NodeResource(ending));
    resources.add(
        new CallsResource(new CallViews(core.calls().tracer(), loop::ask, records::find)));
    resources.add(new CdrResource(this::records));
    resources.add(new BackupResource(records));
    resources.addAll(monitor.resources());
    return resources;
  }

  private boolean transfer(Msu msu) {
    return mtp.transfer(msu);
  }

  /**
   * A media gateway may take seconds over its last removals. The calls that are left are served
   * meanwhile, so the links must not close before it.
   */
  private void leaveCalls(Core.Ports ports) {
    if (exit == Exit.STOP) {
      loop.await(core.calls()::stop);
    } else {
      loop.await(() -> core.detach(ports));
      closeAll(new ArrayDeque<>(mediaGateways.values()));
    }
  }

  /** A detach does not wait for what the next process can finish, as after a crash. */
  private void closeUnlessDetaching(Closeable part) throws IOException {
    if (exit != Exit.DETACH) {
      part.close();
    }
  }

  private <T extends AutoCloseable> T own(T part) {
    toClose.push(part);
    return part;
  }

  private static void closeAll(Deque<AutoCloseable> parts) {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.error("A part of the gateway did not shut down cleanly", e);
      }
    }
  }
}
