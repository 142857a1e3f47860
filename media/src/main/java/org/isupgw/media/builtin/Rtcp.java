package org.isupgw.media.builtin;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.isupgw.media.Counters;

/** The RTCP of one connection (RFC 3550 6). All but {@link #leave} is for the media thread. */
final class Rtcp {
  private static final int VERSION_2 = 0x80;
  private static final int SENDER_REPORT = 200;
  private static final int RECEIVER_REPORT = 201;
  private static final int SOURCE_DESCRIPTION = 202;
  private static final int BYE = 203;
  private static final int CNAME = 1;
  private static final int SENDER_REPORT_LENGTH = 28;

  /** 6.2: with two members the minimum applies. In samples. */
  private static final int INTERVAL = Audio.samples(5000);

  private static final int POLL_INTERVAL = Audio.samples(50);
  private static final int MAX_READS = 8;
  private static final long SECOND = 1_000_000_000;
  private static final long SECONDS_1900_TO_1970 = 2_208_988_800L;

  private final UdpPort port;
  private final FarEnd farEnd;
  private final RtpSender sender;
  private final Reception reception;
  private final Counters<Counter> counters;
  private final SplittableRandom spread;
  private final byte[] name;
  private volatile boolean reported;
  private int untilReport;
  private int untilPoll;
  private long sentAtLastReport;
  private long sentAtReportBefore;
  private int theirSsrc;
  private int theirLastReport;
  private long theirLastReportAt;

  Rtcp(
      UdpPort port,
      String cname,
      FarEnd farEnd,
      RtpSender sender,
      Reception reception,
      Counters<Counter> counters,
      RandomGenerator random) {
    this.port = port;
    this.farEnd = farEnd;
    this.sender = sender;
    this.reception = reception;
    this.counters = counters;
    spread = new SplittableRandom(random.nextLong());
    name = cname.getBytes(US_ASCII);
    untilReport = interval() / 2;
  }

  /** Lets the time of a block pass. */
  void step(Scratch scratch) {
    untilPoll -= Audio.BLOCK;
    if (untilPoll <= 0) {
      untilPoll = POLL_INTERVAL;
      poll(scratch);
    }
    untilReport -= Audio.BLOCK;
    if (untilReport <= 0) {
      untilReport = interval();
      InetSocketAddress to = farEnd.rtcp();
      if (to != null) {
        port.send(report(scratch), to, Counter.RTCP_SENT);
        reported = true;
      }
    }
  }

  /** Says goodbye, unless the far end has never heard of us (6.3.7). */
  void leave() {
    InetSocketAddress to = farEnd.rtcp();
    if (to != null && (reported || sender.packets() > 0)) {
      ByteBuffer packet = ByteBuffer.allocate(64);
      end(packet, begin(packet, RECEIVER_REPORT, 0));
      describe(packet);
      end(packet, begin(packet, BYE, 1));
      port.send(packet.flip(), to, Counter.RTCP_SENT);
    }
  }

  /** 6.3.1: from half to one and a half times the interval. */
  private int interval() {
    return INTERVAL / 2 + spread.nextInt(INTERVAL);
  }

  private ByteBuffer report(Scratch scratch) {
    ByteBuffer packet = scratch.packet.clear();
    long sent = sender.packets();
    boolean active = sent > sentAtReportBefore;
    boolean heard = reception.heardSinceReport();
    sentAtReportBefore = sentAtLastReport;
    sentAtLastReport = sent;
    int start = begin(packet, active ? SENDER_REPORT : RECEIVER_REPORT, heard ? 1 : 0);
    if (active) {
      long time = scratch.epoch + scratch.now;
      packet.putInt((int) (time / SECOND + SECONDS_1900_TO_1970));
      packet.putInt((int) (((time % SECOND) << 32) / SECOND));
      packet.putInt(sender.clock()).putInt((int) sent).putInt(sender.octets());
    }
    if (heard) {
      reception.report(packet);
      boolean known = theirLastReport != 0 && theirSsrc == reception.ssrc();
      long delay = (scratch.now - theirLastReportAt) / 1000 * 65_536 / 1_000_000;
      packet.putInt(known ? theirLastReport : 0).putInt(known ? (int) delay : 0);
    }
    end(packet, start);
    describe(packet);
    return packet.flip();
  }

  private void describe(ByteBuffer packet) {
    int start = begin(packet, SOURCE_DESCRIPTION, 1);
    packet.put((byte) CNAME).put((byte) name.length).put(name);
    do {
      packet.put((byte) 0);
    } while (packet.position() % 4 != 0);
    end(packet, start);
  }

  private int begin(ByteBuffer packet, int type, int count) {
    int start = packet.position();
    packet.put((byte) (VERSION_2 | count)).put((byte) type).putShort((short) 0).putInt(sender.ssrc);
    return start;
  }

  private static void end(ByteBuffer packet, int start) {
    packet.putShort(start + 2, (short) ((packet.position() - start) / 4 - 1));
  }

  private void poll(Scratch scratch) {
    ByteBuffer packet = scratch.packet;
    for (int i = 0; i < MAX_READS; i++) {
      InetSocketAddress source = port.receive(packet);
      if (source == null) {
        return;
      }
      if (!isCompound(packet)) {
        counters.count(source.equals(farEnd.rtcp()) ? Counter.MALFORMED : Counter.WRONG_SOURCE);
      } else if (farEnd.admitsRtcp(source)) {
        accept(packet, scratch.now);
      } else {
        counters.count(Counter.WRONG_SOURCE);
      }
    }
  }

  private void accept(ByteBuffer packet, long now) {
    counters.count(Counter.RTCP_RECEIVED);
    if ((packet.get(1) & 0xFF) == SENDER_REPORT && packet.limit() >= SENDER_REPORT_LENGTH) {
      theirSsrc = packet.getInt(4);
      // The middle 32 bits of its NTP timestamp.
      theirLastReport = packet.getInt(10);
      theirLastReportAt = now;
    }
  }

  /** A.2: it starts with a report, and the lengths of its parts add up. */
  private static boolean isCompound(ByteBuffer packet) {
    int at = 0;
    while (at + 4 <= packet.limit() && (packet.get(at) & 0xC0) == VERSION_2) {
      at += 4 + 4 * packet.getChar(at + 2);
    }
    return at >= 8 && at == packet.limit() && (packet.get(1) & 0xFE) == SENDER_REPORT;
  }
}
