package org.isupgw.media.builtin;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.isupgw.media.BChannel;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.sdp.Codec;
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

  /** Other settings, made ready. One of its steps is to follow, on the call loop. */
  public interface Change {
    /** Calls keep their RTP streams as they are, and what is playing goes on. */
    void commit();

    void abandon();
  }

  final ScheduledExecutorService loop;
  final Counters<Counter> counters = new Counters<>(Counter.class);
  final SecureRandom random = new SecureRandom();
  final RtpPorts ports;
  private final Spans spans;
  private final Resources resources;
  private final Scratch scratch = new Scratch();
  private final Set<Integer> spansWithAdopted = ConcurrentHashMap.newKeySet();

  /** The adopted connections that wait for the start. The call loop's own. */
  private final Queue<BuiltinConnection> waiting = new ArrayDeque<>();

  private volatile BuiltinSettings settings;
  private volatile Sounds sounds;
  private volatile boolean running;
  private volatile @Nullable Thread thread;

  public BuiltinGateway(BuiltinSettings settings, ScheduledExecutorService loop) {
    this.settings = settings;
    this.loop = loop;
    ports = new RtpPorts(settings, counters);
    sounds = new Sounds(settings.options());
    resources = new Resources(counters, this::wake);
    spans = new Spans(counters, random, this::tell);
  }

  /** Only tries the addresses, so that no stale packets gather in a span's socket. */
  @Override
  public void bind() throws IOException {
    reserve();
    spans.cancel();
  }

  /** Binds the spans' sockets for a start that is about to follow, and then cannot fail. */
  public void reserve() throws IOException {
    reserve(settings);
  }

  private void reserve(BuiltinSettings wanted) throws IOException {
    // An RTP address that is not this machine's should fail now, not at the first call.
    try {
      new UdpPort(new InetSocketAddress(wanted.rtpAddress(), 0), counters).close();
    } catch (IOException e) {
      String address = NetUtil.toAddressString(wanted.rtpAddress());
      throw new IOException(
          wanted.name() + " cannot bind RTP to " + address + ": " + e.getMessage(), e);
    }
    spans.reserve(wanted);
  }

  /** Does all that can fail or takes time, and changes nothing; off the call loop. */
  public Change prepare(BuiltinSettings next) throws IOException {
    Sounds ready =
        next.options().soundsLike(settings.options()) ? sounds : new Sounds(next.options());
    if (running) {
      reserve(next);
    }
    return new Change() {
      @Override
      public void commit() {
        settings = next;
        sounds = ready;
        ports.use(next);
        if (running) {
          spans.use(next);
          wake();
        }
      }

      @Override
      public void abandon() {
        spans.cancel();
      }
    };
  }

  /** The spans that are no longer in its settings. Each runs on until {@link #closeSpan}. */
  public List<Integer> removedSpans() {
    return spans.removed();
  }

  /** On the call loop. */
  public void closeSpan(int span) {
    spans.close(span);
  }

  /** The spans that still run as they did before a change, for the sake of their calls. */
  public List<Integer> lingeringSpans() {
    return spans.lingering();
  }

  /** How many calls keep a span as it was; on the call loop. */
  public int lingeringCalls(int span) {
    return spans.find(span).map(Span::lingeringCalls).orElse(0);
  }

  @Override
  public void start(Listener listener) throws IOException {
    startWithoutThread(listener);
    Thread media = new Thread(() -> run(listener), "media-" + settings.name());
    media.setDaemon(true);
    thread = media;
    media.start();
  }

  /** Starts it for a caller that has a clock of its own, and calls {@link #advanceTo} by that. */
  public void startWithoutThread(Listener listener) throws IOException {
    reserve();
    spans.start(settings, listener);
    spansWithAdopted.forEach(span -> spans.find(span).ifPresent(Span::resumed));
    scratch.epoch = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
    running = true;
    loop.execute(this::resumeAdopted);
    loop.execute(listener::up);
  }

  /** Moves the audio that is due, and returns when more will be; in nanoseconds since the start. */
  public long advanceTo(long now) {
    scratch.now = now;
    long wake = Math.min(now + LONGEST_SLEEP, resources.run(now, scratch));
    for (Span span : spans.all()) {
      wake = Math.min(wake, span.run(now, scratch));
    }
    return wake;
  }

  @Override
  public void useChannels(List<BChannel> channels) {
    spans.retell();
  }

  @Override
  public Object identify(BChannel channel) {
    return Spans.identity(channel.span(), channel.timeslot());
  }

  @Override
  public Optional<String> rtpAddress() {
    return Optional.of(settings.sdpAddress());
  }

  @Override
  public List<Codec> codecs() {
    return Stream.concat(
            Arrays.stream(Format.values()).map(format -> format.codec),
            Stream.of(Codec.TELEPHONE_EVENT))
        .toList();
  }

  @Override
  public MediaConnection open(
      BChannel channel, MediaSettings wanted, MediaConnection.Listener listener) {
    return connect(channel, wanted, listener);
  }

  /** Its ports are bound at the start, so that no stale RTP has gathered in them by then. */
  @Override
  public MediaConnection adopt(
      BChannel channel,
      SavedConnection saved,
      MediaSettings wanted,
      MediaConnection.Listener listener) {
    BuiltinConnection connection = new BuiltinConnection(this, channel, listener);
    connection.adopt(saved, wanted);
    spansWithAdopted.add(channel.span());
    waiting.add(connection);
    resumeAdopted();
    return connection;
  }

  @Override
  public boolean hasResources() {
    return true;
  }

  @Override
  public MediaConnection openResource(MediaSettings wanted, MediaConnection.Listener listener) {
    return connect(null, wanted, listener);
  }

  @Override
  public int resourcesInUse() {
    return resources.size();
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
    probe.attach(channel, new CheckTone(() -> tell(() -> probe.ifOpen(toneHeard))));
    return probe;
  }

  @Override
  public Map<String, Long> counters() {
    return counters.snapshot();
  }

  /** Open connections get no RTCP BYE, so a detach needs nothing more. */
  @Override
  public void close() {
    running = false;
    wake();
    spans.closeAll();
    ports.close();
  }

  private MediaConnection connect(
      @Nullable BChannel channel, MediaSettings wanted, MediaConnection.Listener listener) {
    // The adopted ones first, lest this one take a port of theirs.
    resumeAdopted();
    BuiltinConnection connection = new BuiltinConnection(this, channel, listener);
    connection.modify(wanted);
    return connection;
  }

  private void resumeAdopted() {
    while (running && !waiting.isEmpty()) {
      waiting.remove().resume();
    }
  }

  private void run(Listener listener) {
    long start = System.nanoTime();
    try {
      while (running) {
        long wake = advanceTo(System.nanoTime() - start);
        LockSupport.parkNanos(wake - (System.nanoTime() - start));
      }
    } catch (RuntimeException | Error e) {
      running = false;
      LOG.error("{}: the media thread has stopped", settings.name(), e);
      loop.execute(() -> listener.down("the media thread has stopped: " + e));
    }
  }

  private void wake() {
    LockSupport.unpark(thread);
  }

  BuiltinSettings settings() {
    return settings;
  }

  Sounds sounds() {
    return sounds;
  }

  /** Hands news from the media thread to the call loop, which may be gone once we are closed. */
  void tell(Runnable news) {
    if (running) {
      loop.execute(news);
    }
  }

  Resources resources() throws Refusal {
    if (!running) {
      throw new Refusal("not running");
    }
    return resources;
  }

  Span spanOf(BChannel channel) throws Refusal {
    Span span = spans.find(channel.span()).orElse(null);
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
}
