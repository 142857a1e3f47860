package org.isupgw.lab.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.Inbox.PATIENCE;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Supplier;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.media.BChannel;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.PacketTap;
import org.isupgw.media.Signal;
import org.isupgw.media.Statistics;
import org.isupgw.media.builtin.BuiltinGateway;
import org.isupgw.media.builtin.BuiltinSettings;
import org.isupgw.media.builtin.SpanSettings;
import org.isupgw.media.mgcp.MgcpGateway;
import org.isupgw.media.mgcp.MgcpSettings;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;

/** Stands in for the call logic: owns the call loop and drives one gateway from it. */
final class Controller implements AutoCloseable, MediaGateway.Listener {
  static final InetSocketAddress ANY_PORT = FreePorts.loopback(0);
  static final List<Codec> BOTH_LAWS = List.of(Codec.PCMA, Codec.PCMU);
  static final MediaSettings OFFER = new MediaSettings(Direction.RECVONLY, BOTH_LAWS, null);

  final ScheduledExecutorService loop = Executors.newSingleThreadScheduledExecutor();
  private final Thread loopThread = ask(Thread::currentThread);
  private final Inbox<String> states = new Inbox<>();
  private MediaGateway gateway;
  private boolean calling;

  static MediaSettings talkingTo(TestRtp phone, Codec codec, Direction direction) {
    Media remote = Media.audio("127.0.0.1", phone.address().getPort(), List.of(codec));
    return new MediaSettings(direction, List.of(codec), remote);
  }

  static MediaSettings prompting(TestRtp phone, String announcement) {
    return talkingTo(phone, Codec.PCMA, Direction.SENDRECV)
        .withSignal(new Signal.Announcement(announcement))
        .withDigits(true);
  }

  static BChannel channel(int timeslot) {
    return new BChannel("rtpbridge/" + timeslot + "@mgw", 0, timeslot);
  }

  static InetSocketAddress address(Media local) throws IOException {
    return new InetSocketAddress(InetAddress.getByName(local.address()), local.port());
  }

  static void assertHears(Recording recording, int frequency) throws InterruptedException {
    Tone tone = recording.awaitTone(frequency, -10, PATIENCE);
    assertThat(tone.is(frequency, -10)).as("wanted %d Hz, heard %s", frequency, tone).isTrue();
  }

  MediaGateway builtin(SpanSettings span, int firstPort, int lastPort) {
    InetAddress host = ANY_PORT.getAddress();
    return new BuiltinGateway(
        new BuiltinSettings(
            "mg", host, host, firstPort, lastPort, List.of(span), BuiltinSettings.Options.DEFAULT),
        loop);
  }

  MediaGateway mgcp(InetSocketAddress address, InetSocketAddress listen, PacketTap tap) {
    return mgcp(address, listen, tap, Duration.ofSeconds(10), false);
  }

  MediaGateway mgcp(
      InetSocketAddress address,
      InetSocketAddress listen,
      PacketTap tap,
      Duration audits,
      boolean t38) {
    return mgcp(address, listen, tap, audits, t38, "");
  }

  MediaGateway mgcp(
      InetSocketAddress address,
      InetSocketAddress listen,
      PacketTap tap,
      Duration audits,
      boolean t38,
      String resources) {
    List<String> endpoints = List.of(channel(1).endpoint(), channel(2).endpoint());
    return new MgcpGateway(
        new MgcpSettings("mg", address, listen, endpoints, audits, BOTH_LAWS, t38, resources),
        loop,
        tap);
  }

  void start(MediaGateway made) throws IOException {
    gateway = made;
    gateway.start(this);
    assertThat(states.take("the gateway comes up", PATIENCE)).isEqualTo("up");
  }

  long counter(String name) {
    return gateway.counters().get(name);
  }

  void awaitCount(String name, long least) {
    Await.until(() -> counter(name) >= least, () -> name + " is low: " + gateway.counters());
  }

  /** Runs steps as one task of the loop; a listener that is called within them is an error. */
  void together(Runnable steps) {
    if (Thread.currentThread().equals(loopThread)) {
      steps.run();
      return;
    }
    CompletableFuture.runAsync(
            () -> {
              calling = true;
              steps.run();
              calling = false;
            },
            loop)
        .join();
  }

  Call open(int timeslot, MediaSettings settings) {
    Call call = new Call();
    BChannel channel = channel(timeslot);
    together(() -> call.connection = gateway.open(channel, settings, call));
    return call;
  }

  Call openResource(MediaSettings settings) {
    Call call = new Call();
    together(() -> call.connection = gateway.openResource(settings, call));
    return call;
  }

  ContinuityTest loopBack(int timeslot) {
    return ask(() -> gateway.loop(channel(timeslot)));
  }

  ContinuityTest check(int timeslot, Runnable toneHeard) {
    return ask(() -> gateway.check(channel(timeslot), toneHeard));
  }

  @Override
  public void up() {
    states.add(Thread.currentThread().equals(loopThread) ? "up" : "up, off the loop");
  }

  @Override
  public void down(String reason) {
    states.add(reason);
  }

  @Override
  public void silent(String reason) {
    states.add("silent: " + reason);
  }

  /** Has the gateway made, which is not started yet, take over the connection of that call. */
  Call adopt(MediaGateway made, int timeslot, Call former, MediaSettings settings) {
    Call call = new Call();
    together(
        () ->
            call.connection =
                made.adopt(
                    channel(timeslot), former.connection.saved().orElseThrow(), settings, call));
    return call;
  }

  void detachGateway() {
    together(gateway::detach);
    gateway.close();
  }

  String nextState() {
    return states.take("the gateway changes its state", PATIENCE);
  }

  void closeGateway() {
    gateway.close();
  }

  @Override
  public void close() {
    if (gateway != null) {
      gateway.close();
    }
    loop.shutdownNow();
  }

  private <T> T ask(Supplier<T> question) {
    return CompletableFuture.supplyAsync(question, loop).join();
  }

  final class Call implements MediaConnection.Listener {
    private final Inbox<Object> reports = new Inbox<>();
    private final Inbox<String> events = new Inbox<>();
    private MediaConnection connection;

    void modify(MediaSettings settings) {
      together(() -> connection.modify(settings));
    }

    void press(Key key) {
      together(() -> connection.press(key));
    }

    void close() {
      together(() -> connection.close());
    }

    /** Closes it twice; the result gets whatever figures are reported. */
    Inbox<Statistics> closeForFigures() {
      Inbox<Statistics> figures = new Inbox<>();
      together(() -> connection.close(figures::add));
      close();
      return figures;
    }

    /** Takes the name of a method of the listener, other than ready and failed; or a digit. */
    void expectEvent(String name) {
      assertThat(events.take(name, PATIENCE)).isEqualTo(name);
    }

    Media expectReady() {
      Object report = reports.take("the connection gets ready", PATIENCE);
      assertThat(report).isInstanceOf(Media.class);
      return (Media) report;
    }

    void expectFailure(String reason) {
      assertThat(reports.take("the connection fails", PATIENCE)).asString().contains(reason);
    }

    void expectNothing() {
      together(() -> {});
      assertThat(reports.poll(Duration.ZERO)).isEmpty();
    }

    @Override
    public void ready(Media local) {
      report(local);
    }

    @Override
    public void failed(String reason) {
      report(reason);
    }

    @Override
    public void announcementEnded() {
      events.add("announcementEnded");
    }

    @Override
    public void digit(char digit) {
      events.add(String.valueOf(digit));
    }

    @Override
    public void faxDetected() {
      events.add("faxDetected");
    }

    private void report(Object report) {
      boolean proper = Thread.currentThread().equals(loopThread) && !calling;
      reports.add(proper ? report : "a report that is no task of the loop");
    }
  }
}
