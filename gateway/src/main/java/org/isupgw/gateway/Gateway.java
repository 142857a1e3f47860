package org.isupgw.gateway;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.call.maintenance.CircuitAction;
import org.isupgw.config.Config;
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
import org.isupgw.console.monitor.Status;
import org.isupgw.console.node.Ending;
import org.isupgw.console.node.NodeResource;
import org.isupgw.console.pair.Pair;
import org.isupgw.console.reload.Outset;
import org.isupgw.console.reload.ReloadResource;
import org.isupgw.console.reload.Reloader;
import org.isupgw.console.trace.CallsResource;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.RecordStore;
import org.isupgw.gateway.pair.Member;
import org.isupgw.isup.Cic;
import org.isupgw.runtime.Staging;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running gateway: its stores and its console, around the {@link Service} for its calls. */
public final class Gateway implements Backend, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);

  /** What closing does with the calls. */
  private enum Exit {
    /** It leaves them as it found them, for a start that succeeds. */
    FAILED_START,
    DETACH,
    STOP
  }

  private final Instant started = Instant.now();
  private final Parts parts;
  private final RecordStore records;
  private final AuditLog audit;
  private final Alarms alarms;
  private final Services services;
  private final Reloader reloader;
  private final Billing billing;
  private final HttpPort httpPort;
  private final Access access;
  private final Sharing sharing;
  private final Optional<Member> member;
  private @Nullable HttpApi http;
  private volatile Exit exit = Exit.FAILED_START;

  private Gateway(Outset outset, AdminPassword password, Parts parts) throws IOException {
    Config config = outset.config();
    this.parts = parts;
    records = Stores.openAsItIs(config);
    parts.onClose(() -> closeUnlessDetaching(records));
    Inheritance inheritance = new Inheritance(records);
    audit = AuditLog.open(config.dataDir(), InstantSource.system());
    httpPort = parts.own(HttpPort.bind(config.console()));
    access = Access.open(config.dataDir(), password, audit);
    sharing = parts.own(Sharing.start(config, access));
    alarms = parts.own(Alarms.open(config.dataDir(), InstantSource.system()));
    billing =
        new Billing(config, records, alarms, outcome -> audit.add("local", "cdr export", outcome));
    parts.onClose(() -> closeUnlessDetaching(billing::close));
    services = new Services(config, this::surroundings, () -> reloader().fingerprint());
    Reloader.Target target = new Reloader.Target(this::reconfigure, () -> status().draining());
    reloader = parts.own(new Reloader(outset, target, alarms, audit));
    member = member(config, records, inheritance, services);
    parts.onClose(this::leaveCalls);
    services.begin(member.map(Member::firstTerm));
    if (member.isPresent()) {
      member.get().start();
    } else {
      services.bind();
      services.activate(inheritance.estate());
    }
    reloader.started();
  }

  private static Optional<Member> member(
      Config config, RecordStore records, Inheritance own, Services services) throws IOException {
    if (config.pair().isEmpty()) {
      return Optional.empty();
    }
    PairDatabase database =
        new PairDatabase(Stores.login(config.records().database().orElseThrow()));
    return Optional.of(
        new Member(config, database, records, own.estate(), services, Monitor.VERSION));
  }

  /** Both steps of a start: {@link #carryCalls} and {@link #serveHttp}. */
  public static Gateway start(Config config, AdminPassword password) throws IOException {
    Gateway gateway = carryCalls(config, password);
    gateway.serveHttp(Ending.ofEmbedded());
    return gateway;
  }

  /** Opens the store and every socket. The exception's message is a plain line for the operator. */
  public static Gateway carryCalls(Config config, AdminPassword password) throws IOException {
    Outset outset = Outset.of(config);
    outset.config().warnings().forEach(warning -> LOG.warn("{}", warning));
    Parts parts = new Parts();
    try {
      return new Gateway(outset, password, parts);
    } catch (IOException | RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  /**
   * Starts the HTTP server, which takes as long as all the rest and which no call needs. Whatever
   * an operator can get wrong has been found by then; if it fails even so, the gateway is closed.
   */
  public synchronized void serveHttp(Ending ending) throws IOException {
    try {
      http = parts.own(HttpApi.start(httpPort, access, resources(ending)));
    } catch (IOException | RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  public AuditLog audit() {
    return audit;
  }

  public Alarms alarms() {
    return alarms;
  }

  public Optional<Pair> pair() {
    return member.map(Pair.class::cast);
  }

  public Status status() {
    return monitor().status();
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
    return monitor().problems();
  }

  @Override
  public List<CircuitView> circuits() {
    return monitor().circuits();
  }

  @Override
  public List<Cic> command(String trunkGroup, List<Cic> cics, CircuitAction action)
      throws IOException {
    pair().map(Pair::status).ifPresent(CircuitCommandResource::refuseUnlessActive);
    List<Cic> done = services.present().commands().run(trunkGroup, cics, action);
    if (action.isStored()) {
      sharing.beforeAnswer();
    }
    return done;
  }

  @Override
  public Map<String, Long> counters() {
    return monitor().counters();
  }

  /**
   * Begins a graceful stop, or hurries it. {@code drained} runs when it is time to close. The
   * active member of a pair hands its calls to the standby instead, if it can.
   */
  public void drain(Runnable drained) {
    if (member.map(it -> it.retire(drained)).orElse(true)) {
      services.present().drain(drained);
    }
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
    parts.close();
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
    parts.close();
  }

  /** Puts all of another configuration in force, or throws a line for the operator. */
  private void reconfigure(Config next) {
    try (Staging staging = new Staging()) {
      staging.add(httpPort.stage(next.console()));
      staging.add(billing.stage(next.records()));
      member.ifPresent(own -> staging.add(() -> own.configure(next)));
      services.reconfigure(next, staging);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<Object> resources(Ending ending) {
    List<Object> resources = new ArrayList<>();
    resources.add(new StatusResource(this));
    resources.add(new CircuitCommandResource(this));
    resources.add(new ReloadResource(reloader));
    resources.add(new NodeResource(ending, pair()));
    resources.add(new CallsResource(() -> services.present().calls()));
    resources.add(new CdrResource(this::records));
    resources.add(new BackupResource(records));
    resources.addAll(Monitor.resources(this::monitor, alarms));
    return resources;
  }

  private Service.Surroundings surroundings() {
    return new Service.Surroundings(started, records, alarms, sharing, pair());
  }

  private Monitor monitor() {
    return services.present().monitor();
  }

  private void leaveCalls() {
    if (exit == Exit.STOP) {
      member.ifPresentOrElse(Member::stop, services::stop);
    } else {
      member.ifPresentOrElse(Member::detach, services::detach);
    }
  }

  /** A detach does not wait for what the next process can finish, as after a crash. */
  private void closeUnlessDetaching(Closeable part) throws IOException {
    if (exit != Exit.DETACH) {
      part.close();
    }
  }
}
