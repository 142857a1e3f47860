package org.isupgw.media.builtin;

import static org.isupgw.media.builtin.Audio.BLOCK;

import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.random.RandomGenerator;
import org.isupgw.media.Counters;
import org.isupgw.media.G711;
import org.isupgw.media.Statistics;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.jspecify.annotations.Nullable;

/**
 * The RTP side of one timeslot, or a resource. {@link #exchange} is for the media thread, the other
 * methods for the call loop.
 */
final class RtpStream implements Attachment {
  private final Concealer concealer = new Concealer();
  private final Reception reception = new Reception();
  private final AtomicReference<@Nullable Flow> changed = new AtomicReference<>();
  private final DtmfPlayer events = new DtmfPlayer();
  private final String cname;
  private final FarEnd farEnd;
  private final RtpSender sender;
  private final RtpReceiver receiver;
  private final Rtcp rtcp;
  private final long blocksToTimeout;
  private final boolean resource;
  private final Runnable timedOut;
  private volatile @Nullable Ear ear;
  private volatile @Nullable KeyPlayer keys;
  private volatile @Nullable Playback playback;
  private volatile boolean loops;
  private @Nullable Flow flow;
  private long blocksWithoutRtp;

  /** {@code timedOut} runs on the media thread. */
  RtpStream(
      RtpPorts.Lease lease,
      StreamIdentity identity,
      BuiltinSettings.Options options,
      Counters<Counter> counters,
      RandomGenerator random,
      boolean resource,
      Runnable timedOut) {
    this.resource = resource;
    this.timedOut = timedOut;
    blocksToTimeout = options.rtpTimeout().toNanos() / (BLOCK * Audio.SAMPLE_NANOS);
    farEnd = new FarEnd(options.latching(), identity.latch());
    cname = identity.cname();
    sender = new RtpSender(lease.rtp(), random);
    receiver = new RtpReceiver(lease.rtp(), farEnd, reception, counters, events);
    rtcp = new Rtcp(lease.rtcp(), cname, farEnd, sender, reception, counters, random);
  }

  StreamIdentity identity() {
    return new StreamIdentity(cname, farEnd.latch());
  }

  void follow(Flow wanted) {
    changed.set(wanted);
  }

  void play(@Nullable Playback signal) {
    playback = signal;
  }

  /** Has the timeslot sent back as it arrives. */
  void loop(boolean wanted) {
    loops = wanted;
  }

  /** False if too many wait. */
  boolean press(Key key) {
    KeyPlayer player = Objects.requireNonNullElseGet(keys, KeyPlayer::new);
    keys = player;
    return player.add(key);
  }

  boolean listens() {
    return ear != null;
  }

  void listen(@Nullable Ear forDigits) {
    ear = forDigits;
  }

  void leave() {
    rtcp.leave();
  }

  Statistics statistics() {
    return reception.statistics(sender.packets());
  }

  @Override
  public void exchange(int samples, Scratch scratch) {
    if (loops) {
      return;
    }
    byte[] block = scratch.samples;
    // Before the flow, so that a signal never begins ahead of the settings that came with it.
    Playback signal = playback;
    Flow wanted = changed.getAndSet(null);
    if (wanted != null) {
      flow = wanted;
      farEnd.follow(wanted.peer, scratch.now);
    }
    Flow current = flow;
    if (current == null) {
      Arrays.fill(block, G711.IDLE);
      return;
    }
    watch(current, receiver.poll(current, scratch));
    if (resource) {
      Arrays.fill(block, G711.IDLE);
      Arrays.fill(scratch.missing, false);
      overlay(signal, block);
      send(current, scratch);
      hear(block, receiver.play(current, block, scratch, false));
    } else {
      hear(block, DtmfDetector.NONE);
      send(current, scratch);
      KeyPlayer player = keys;
      receiver.play(current, block, scratch, player != null && player.isSounding());
      overlay(signal, block);
      if (player != null) {
        player.play(block, events, scratch.now);
      }
    }
    rtcp.step(scratch);
  }

  private static void overlay(@Nullable Playback signal, byte[] block) {
    if (signal != null) {
      signal.play(block);
    }
  }

  private void hear(byte[] block, int event) {
    Ear forDigits = ear;
    if (forDigits != null) {
      forDigits.hear(block, event);
    }
  }

  private void send(Flow current, Scratch scratch) {
    Flow.Peer peer = current.peer;
    InetSocketAddress to = farEnd.rtp();
    if (peer == null || to == null || !current.direction.sends()) {
      sender.skip();
      return;
    }
    if (peer.format() != Format.CLEARMODE) {
      concealer.fill(scratch.samples, scratch.missing);
    }
    sender.send(scratch.samples, peer, to, scratch.packet);
  }

  /** Counts blocks, not time, so that a stall of this process is not blamed on the far end. */
  private void watch(Flow current, boolean heard) {
    if (heard || current.direction != Direction.SENDRECV) {
      blocksWithoutRtp = 0;
    } else if (++blocksWithoutRtp == blocksToTimeout) {
      timedOut.run();
    }
  }
}
