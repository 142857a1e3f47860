package org.isupgw.lab.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.isupgw.lab.FreePorts;
import org.jspecify.annotations.Nullable;

/**
 * Makes whole calls through a gateway, as its exchanges, its SIP peer and its media gateways. It
 * answers from {@link #open} to {@link #close}, and outlives restarts of the gateway. One thread
 * does the work, beside one for the links of each exchange. The methods are for any thread.
 */
public final class LoadGenerator implements AutoCloseable {
  private static final long MILLISECOND = 1_000_000;

  /** The longest sleep, and so how late a timer may run. */
  private static final long TICK = 10 * MILLISECOND;

  /** What has not been released. All are 0 when no call is up and the gateway has cleared all. */
  public record Held(int circuits, int dialogs, int connections) {
    public static final Held NOTHING = new Held(0, 0, 0);
  }

  private final Timers timers = new Timers(System::nanoTime);
  private final Calls calls;
  private final Selector selector;
  private final Thread thread = new Thread(this::work, "load");
  private final List<Port> ports = new ArrayList<>();
  private final List<Exchange> exchanges = new ArrayList<>();
  private final List<Trunk> trunks = new ArrayList<>();
  private final List<MgcpGateway> mediaGateways = new ArrayList<>();
  private final List<Run> runs = new CopyOnWriteArrayList<>();
  private final SipPeer sip;
  private int lastTrunk;
  private @Nullable Throwable stopped;
  private volatile boolean closed;

  private LoadGenerator(Site site, Consumer<EndedCall> listener) throws IOException {
    calls = new Calls(timers, !site.exchanges().isEmpty(), listener);
    selector = Selector.open();
    try {
      Port sipPort = bind(site.sip());
      List<Port> mgcpPorts = new ArrayList<>();
      for (InetSocketAddress address : site.mgcp()) {
        mgcpPorts.add(bind(address));
      }
      String sdp = soundSink();
      sip = new SipPeer(site, sdp, calls, sipPort::send);
      sipPort.register(selector, sip::receive);
      for (Port port : mgcpPorts) {
        MgcpGateway gateway = new MgcpGateway(sdp);
        mediaGateways.add(gateway);
        port.register(selector, (text, from) -> gateway.receive(text, r -> port.send(r, from)));
      }
      for (Site.Exchange settings : site.exchanges()) {
        Exchange exchange = new Exchange(settings, calls);
        exchanges.add(exchange);
        trunks.addAll(exchange.trunks());
        exchange.start();
      }
    } catch (IOException | RuntimeException e) {
      release();
      throw e;
    }
  }

  public static LoadGenerator open(Site site) throws IOException {
    return open(site, call -> {});
  }

  /**
   * Opens the sockets, without waiting for the gateway.
   *
   * @param listener told of each call as it ends, one at a time; it must not block
   */
  public static LoadGenerator open(Site site, Consumer<EndedCall> listener) throws IOException {
    LoadGenerator generator = new LoadGenerator(site, listener);
    generator.thread.setDaemon(true);
    generator.thread.start();
    return generator;
  }

  /** Begins a load now. Several may run at once. */
  public Run start(Load load) {
    synchronized (calls) {
      Run run = new Run(load, calls);
      if (stopped == null) {
        runs.add(run);
        selector.wakeup();
      } else {
        run.abort(stopped);
      }
      return run;
    }
  }

  /**
   * Leaves the SIP side to another program, such as SIPp, whose calls need ids that ours do not
   * reach. From now on a call is judged at the exchange alone, and a release that the exchange did
   * not begin counts as a drop. The exchanges answer every IAM at once.
   *
   * @param rate at which the exchanges hang up those calls when the run is stopped
   */
  public Run answerGuests(double rate, Duration patience) {
    synchronized (calls) {
      Run run = new Run(Load.of(rate, Long.MAX_VALUE).standing().waiting(patience), calls);
      calls.guests(run);
      return run;
    }
  }

  /** Whether each exchange has a signalling route to each of its gateways. */
  public boolean reachable() {
    synchronized (calls) {
      return trunks.stream().allMatch(Trunk::reachable);
    }
  }

  /** Tells whether every signalling route has been lost since now, however briefly, and is back. */
  public BooleanSupplier watchForReturn() {
    Map<Trunk, Integer> before = new HashMap<>();
    synchronized (calls) {
      trunks.forEach(trunk -> before.put(trunk, trunk.returns()));
    }
    return () -> {
      synchronized (calls) {
        return reachable()
            && before.entrySet().stream().allMatch(it -> it.getKey().returns() > it.getValue());
      }
    };
  }

  public Held held() {
    synchronized (calls) {
      return new Held(
          trunks.stream().mapToInt(Trunk::busy).sum(),
          sip.dialogs(),
          mediaGateways.stream().mapToInt(MgcpGateway::connections).sum());
    }
  }

  @Override
  public void close() {
    closed = true;
    selector.wakeup();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    release();
  }

  private Port bind(InetSocketAddress address) throws IOException {
    Port port = new Port(address);
    ports.add(port);
    return port;
  }

  /** Describes a port of ours that is never read, so that any RTP goes to nobody else. */
  private String soundSink() throws IOException {
    int port = FreePorts.next();
    bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    return "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio "
        + port
        + " RTP/AVP 8\r\na=rtpmap:8 PCMA/8000\r\na=ptime:20\r\n";
  }

  private void work() {
    Throwable cause = new IllegalStateException("it was closed");
    try {
      while (!closed) {
        long sleep = turn();
        if (sleep == 0) {
          selector.selectNow(this::read);
        } else {
          selector.select(this::read, (sleep + MILLISECOND - 1) / MILLISECOND);
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      cause = e;
    }
    synchronized (calls) {
      stopped = cause;
      for (Run run : runs) {
        run.abort(cause);
      }
    }
  }

  /** Does what is due, and gives the nanoseconds to sleep. */
  private long turn() {
    synchronized (calls) {
      timers.expire();
      long sleep = TICK;
      for (Run run : runs) {
        sleep = Math.min(sleep, run.offer(this::dial));
      }
      runs.removeIf(Run::isDone);
      return sleep;
    }
  }

  private void read(SelectionKey key) {
    synchronized (calls) {
      ((Runnable) key.attachment()).run();
    }
  }

  private void dial(Call call) {
    if (calls.full()) {
      call.callerEnded("not sent: too many calls at once");
    } else if (call.fromSip) {
      sip.dial(call);
    } else if (trunks.isEmpty()) {
      call.callerEnded("not sent: no signalling route");
    } else {
      nextTrunk().dial(call);
    }
  }

  /** Each in turn, but for those that cannot take a call while another can. */
  private Trunk nextTrunk() {
    for (int tried = 0; tried < trunks.size(); tried++) {
      lastTrunk = (lastTrunk + 1) % trunks.size();
      if (trunks.get(lastTrunk).takesCalls()) {
        break;
      }
    }
    return trunks.get(lastTrunk);
  }

  private void release() {
    exchanges.forEach(Exchange::close);
    try {
      selector.close();
      for (Port port : ports) {
        port.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
