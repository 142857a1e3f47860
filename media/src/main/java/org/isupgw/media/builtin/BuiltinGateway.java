package org.isupgw.media.builtin;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

  final BuiltinSettings settings;
  final String advertised;
  final ScheduledExecutorService loop;
  final Counters<Counter> counters = new Counters<>(Counter.class);
  final SecureRandom random = new SecureRandom();
  final RtpPorts ports;
  final Sounds sounds;
  private final Map<Integer, Span> spans = new ConcurrentHashMap<>();
  private final Resources resources;
  private final Scratch scratch = new Scratch();
  private final Map<Integer, Runnable> spanFaults = new ConcurrentHashMap<>();
  private final Set<Integer> spansWithAdopted = ConcurrentHashMap.newKeySet();

  /** The adopted connections that wait for the start. The call loop's own. */
  private final Queue<BuiltinConnection> waiting = new ArrayDeque<>();

  private Span[] allSpans = {};
  private volatile boolean running;
  private volatile @Nullable Thread thread;

  public BuiltinGateway(BuiltinSettings settings, ScheduledExecutorService loop) {
    this.settings = settings;
    this.loop = loop;
    advertised = NetUtil.toAddressString(settings.advertised());
    ports = new RtpPorts(settings, counters);
    sounds = new Sounds(settings.options().tones(), settings.options().announcements());
    resources = new Resources(counters, () -> LockSupport.unpark(thread));
  }

  /** Only tries the addresses, so that no stale packets gather in a span's socket. */
  @Override
  public void bind() throws IOException {
    // An RTP address that is not this machine's should fail now, not at the first call.
    tryAddress(
        new InetSocketAddress(settings.rtpAddress(), 0),
        "RTP to " + NetUtil.toAddressString(settings.rtpAddress()));
    for (SpanSettings span : settings.spans()) {
      tryAddress(span.listen(), describe(span));
    }
  }

  private void tryAddress(InetSocketAddress address, String what) throws IOException {
    try {
      new UdpPort(address, counters).close();
    } catch (IOException e) {
      throw cannotBind(what, e);
    }
  }

  private IOException cannotBind(String what, IOException cause) {
    return new IOException(
        settings.name() + " cannot bind " + what + ": " + cause.getMessage(), cause);
  }

  private static String describe(SpanSettings span) {
    return "span " + span.span() + " to " + NetUtil.toSocketAddressString(span.listen());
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
    bind();
    for (SpanSettings span : settings.spans()) {
      try {
        spans.put(
            span.span(),
            new Span(
                span,
                counters,
                random.nextInt(),
                settings.options().holdOff(),
                new SpanReports(span.span(), listener)));
      } catch (IOException e) {
        close();
        throw cannotBind(describe(span), e);
      }
    }
    spansWithAdopted.stream().map(spans::get).filter(Objects::nonNull).forEach(Span::resumed);
    allSpans = spans.values().toArray(Span[]::new);
    scratch.epoch = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
    running = true;
    loop.execute(this::resumeAdopted);
    loop.execute(listener::up);
  }

  /** Moves the audio that is due, and returns when more will be; in nanoseconds since the start. */
  public long advanceTo(long now) {
    scratch.now = now;
    long wake = Math.min(now + LONGEST_SLEEP, resources.run(now, scratch));
    for (Span span : allSpans) {
      wake = Math.min(wake, span.run(now, scratch));
    }
    return wake;
  }

  /** The spans stay those of the start. */
  @Override
  public void useChannels(List<BChannel> channels) {
    if (!spanFaults.isEmpty()) {
      tell(() -> spanFaults.values().forEach(Runnable::run));
    }
  }

  @Override
  public Object identify(BChannel channel) {
    return List.of(channel.span(), channel.timeslot());
  }

  @Override
  public Optional<String> rtpAddress() {
    return Optional.of(advertised);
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
    LockSupport.unpark(thread);
    spans.values().forEach(Span::close);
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
    Span span = spans.get(channel.span());
    if (!running || span == null) {
      throw new Refusal(running ? "there is no span " + channel.span() : "not running");
    }
    return span;
  }

  private final class SpanReports implements SpanAlarms.Listener {
    private static final int TIMESLOTS = 32;

    private final int span;
    private final Listener listener;
    private final Set<Object> onSpan;

    SpanReports(int span, Listener listener) {
      this.span = span;
      this.listener = listener;
      onSpan =
          IntStream.range(0, TIMESLOTS)
              .mapToObj(timeslot -> identify(new BChannel("", span, timeslot)))
              .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public void down(String reason) {
      counters.count(Counter.SPAN_FAILURES);
      Runnable report = () -> listener.channelsDown(onSpan, "span " + span + " is down: " + reason);
      spanFaults.put(span, report);
      tell(report);
    }

    @Override
    public void up() {
      spanFaults.remove(span);
      tell(() -> listener.channelsUp(onSpan));
    }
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
