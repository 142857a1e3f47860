package org.isupgw.media.builtin;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.isupgw.media.BChannel;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Reporter;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves G.711 between the timeslots of CESoPSN pseudowires and RTP, on a thread of its own that
 * sleeps until the next packet of a span is due.
 */
public final class BuiltinGateway implements MediaGateway {
  private static final Logger LOG = LoggerFactory.getLogger(BuiltinGateway.class);
  private static final long LONGEST_SLEEP = TimeUnit.MINUTES.toNanos(1);

  private final BuiltinSettings settings;
  private final ScheduledExecutorService loop;
  private final Counters<Counter> counters = new Counters<>(Counter.class);
  private final Map<Integer, Span> spans = new ConcurrentHashMap<>();
  private final SecureRandom random = new SecureRandom();
  private final RtpPorts ports;
  private volatile boolean running;
  private volatile @Nullable Thread thread;

  public BuiltinGateway(BuiltinSettings settings, ScheduledExecutorService loop) {
    this.settings = settings;
    this.loop = loop;
    ports = new RtpPorts(settings, counters);
  }

  @Override
  public void start(Listener listener) throws IOException {
    // An RTP address that is not this machine's should fail now, not at the first call.
    InetSocketAddress address = new InetSocketAddress(settings.rtpAddress(), 0);
    String what = "RTP to " + NetUtil.toAddressString(settings.rtpAddress());
    try {
      new UdpPort(address, counters).close();
      for (SpanSettings span : settings.spans()) {
        what = "span " + span.span() + " to " + NetUtil.toSocketAddressString(span.listen());
        spans.put(span.span(), new Span(span, counters, random.nextInt()));
      }
    } catch (IOException e) {
      close();
      throw new IOException(settings.name() + " cannot bind " + what + ": " + e.getMessage(), e);
    }
    running = true;
    loop.execute(listener::up);
    Thread media = new Thread(() -> run(listener), "media-" + settings.name());
    media.setDaemon(true);
    thread = media;
    media.start();
  }

  @Override
  public Optional<String> rtpAddress() {
    return Optional.of(NetUtil.toAddressString(settings.rtpAddress()));
  }

  @Override
  public List<Codec> codecs() {
    return Arrays.stream(Format.values()).map(format -> format.codec).toList();
  }

  @Override
  public MediaConnection open(
      BChannel channel, MediaSettings wanted, MediaConnection.Listener listener) {
    Connection connection = new Connection(channel, new Reporter(loop, listener));
    connection.modify(wanted);
    return connection;
  }

  @Override
  public ContinuityTest loop(BChannel channel) {
    Probe probe = new Probe();
    probe.attach(channel, Attachment.LOOP);
    return probe;
  }

  @Override
  public ContinuityTest check(BChannel channel, Runnable toneHeard) {
    Probe probe = new Probe();
    probe.attach(channel, new CheckTone(() -> loop.execute(() -> probe.ifOpen(toneHeard))));
    return probe;
  }

  @Override
  public Map<String, Long> counters() {
    return counters.snapshot();
  }

  @Override
  public void close() {
    running = false;
    LockSupport.unpark(thread);
    spans.values().forEach(Span::close);
    ports.close();
  }

  private void run(Listener listener) {
    Span[] all = spans.values().toArray(Span[]::new);
    Scratch scratch = new Scratch();
    long start = System.nanoTime();
    try {
      while (running) {
        long now = System.nanoTime() - start;
        long wake = now + LONGEST_SLEEP;
        for (Span span : all) {
          wake = Math.min(wake, span.run(now, scratch));
        }
        LockSupport.parkNanos(wake - (System.nanoTime() - start));
      }
    } catch (RuntimeException | Error e) {
      running = false;
      LOG.error("{}: the media thread has stopped", settings.name(), e);
      loop.execute(() -> listener.down("the media thread has stopped: " + e));
    }
  }

  private Span spanOf(BChannel channel) throws Refusal {
    Span span = spans.get(channel.span());
    if (!running || span == null) {
      throw new Refusal(running ? "there is no span " + channel.span() : "not running");
    }
    return span;
  }

  private final class Probe implements ContinuityTest {
    private @Nullable Runnable detach;

    void attach(BChannel channel, Attachment attachment) {
      try {
        Span span = spanOf(channel);
        int place = span.place(channel.timeslot());
        span.join(place, attachment);
        detach = () -> span.join(place, null);
      } catch (Refusal refusal) {
        LOG.warn("No continuity test on {}: {}", settings.name(), refusal.getMessage());
      }
    }

    void ifOpen(Runnable action) {
      if (detach != null) {
        action.run();
      }
    }

    @Override
    public void close() {
      if (detach != null) {
        detach.run();
        detach = null;
      }
    }
  }

  /** What a connection holds while it stands. */
  private record Path(Span span, int place, RtpPorts.Lease lease, RtpStream stream) {}

  private final class Connection implements MediaConnection {
    private final BChannel channel;
    private final Reporter reporter;
    private @Nullable Path path;

    Connection(BChannel channel, Reporter reporter) {
      this.channel = channel;
      this.reporter = reporter;
    }

    @Override
    public void modify(MediaSettings wanted) {
      if (reporter.ended()) {
        return;
      }
      try {
        Flow flow = new Flow(wanted, settings.rtpAddress());
        if (path == null) {
          path = join(flow);
        }
        path.stream().follow(flow);
        String address = NetUtil.toAddressString(settings.advertised());
        reporter.ready(
            Media.audio(address, path.lease().number(), flow.codecs).withPtime(Flow.DEFAULT_PTIME));
      } catch (Refusal refusal) {
        release();
        reporter.failed(settings.name() + ": " + refusal.getMessage());
      }
    }

    @Override
    public void close() {
      reporter.closed();
      release();
    }

    private Path join(Flow flow) throws Refusal {
      Span span = spanOf(channel);
      int place = span.place(channel.timeslot());
      RtpPorts.Lease lease = ports.lease();
      RtpStream stream = new RtpStream(lease.port(), flow, counters, random);
      span.join(place, stream);
      counters.count(Counter.CONNECTIONS_OPENED);
      return new Path(span, place, lease, stream);
    }

    private void release() {
      if (path != null) {
        path.span().join(path.place(), null);
        ports.release(path.lease());
        path = null;
        counters.count(Counter.CONNECTIONS_CLOSED);
      }
    }
  }
}
