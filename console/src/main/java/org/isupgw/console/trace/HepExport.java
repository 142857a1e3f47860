package org.isupgw.console.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.isupgw.call.trace.Entry;
import org.isupgw.call.trace.Tracer;
import org.isupgw.config.TracingConfig;
import org.isupgw.runtime.Counters;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the messages of calls to a collector as HEP version 3, by UDP, on a thread of its own. */
public final class HepExport implements Tracer.Export, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HepExport.class);
  private static final int MAX_WAITING_OCTETS = 4 << 20;

  private enum Chunk {
    IP_FAMILY(1),
    IP_PROTOCOL(2),
    IP4_SOURCE(3),
    IP4_DESTINATION(4),
    IP6_SOURCE(5),
    IP6_DESTINATION(6),
    SOURCE_PORT(7),
    DESTINATION_PORT(8),
    SECONDS(9),
    MICROSECONDS(10),
    PAYLOAD_TYPE(11),
    CAPTURE_ID(12),
    PASSWORD(14),
    PAYLOAD(15),
    CORRELATION_ID(17);

    final int type;

    Chunk(int type) {
      this.type = type;
    }
  }

  private record Waiting(String callId, Instant time, Entry entry) {}

  private final TracingConfig.Hep config;
  private final DatagramSocket socket;
  private final BlockingQueue<Waiting> queue = new LinkedBlockingQueue<>();
  private final Semaphore room = new Semaphore(MAX_WAITING_OCTETS);
  private final ByteBuffer out = ByteBuffer.allocate(Packet.MAX_DATAGRAM);
  private final Thread thread = new Thread(this::run, "hep");
  private final AtomicLong sent;
  private final AtomicLong dropped;
  private volatile boolean closing;

  private HepExport(TracingConfig.Hep config, Counters counters) throws IOException {
    this.config = config;
    socket = new DatagramSocket();
    sent = counters.named("hep.sent");
    dropped = counters.named("hep.dropped");
  }

  public static HepExport start(TracingConfig.Hep config, Counters counters) throws IOException {
    HepExport export = new HepExport(config, counters);
    export.thread.setDaemon(true);
    export.thread.start();
    return export;
  }

  @Override
  public void message(String callId, Instant time, Entry entry) {
    if (entry instanceof Entry.Command || entry instanceof Entry.Own) {
      return;
    }
    if (room.tryAcquire(entry.size())) {
      queue.add(new Waiting(callId, time, entry));
    } else {
      dropped.incrementAndGet();
    }
  }

  /** Gives what is waiting a moment to leave. */
  @Override
  public void close() {
    closing = true;
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      socket.close();
    }
  }

  private void run() {
    try {
      while (!closing || !queue.isEmpty()) {
        Waiting next = queue.poll(100, TimeUnit.MILLISECONDS);
        if (next != null) {
          room.release(next.entry().size());
          send(next);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void send(Waiting message) {
    try {
      encode(message, Packet.of(message.entry()).orElseThrow());
      socket.send(new DatagramPacket(out.array(), out.position(), config.address()));
      sent.incrementAndGet();
    } catch (IOException | BufferOverflowException e) {
      dropped.incrementAndGet();
      LOG.debug("Call {}: a message was not exported: {}", message.callId(), e.toString());
    }
  }

  private void encode(Waiting message, Packet packet) {
    byte[] source = packet.flow().from().getAddress().getAddress();
    boolean four = source.length == 4;
    out.clear().put("HEP3".getBytes(UTF_8)).putChar((char) 0);
    // The numbers that Linux has for AF_INET and AF_INET6.
    chunk(Chunk.IP_FAMILY, 1).put((byte) (four ? 2 : 10));
    chunk(Chunk.IP_PROTOCOL, 1).put((byte) packet.transport());
    chunk(four ? Chunk.IP4_SOURCE : Chunk.IP6_SOURCE, source);
    chunk(
        four ? Chunk.IP4_DESTINATION : Chunk.IP6_DESTINATION,
        packet.flow().to().getAddress().getAddress());
    chunk(Chunk.SOURCE_PORT, 2).putChar((char) packet.flow().from().getPort());
    chunk(Chunk.DESTINATION_PORT, 2).putChar((char) packet.flow().to().getPort());
    chunk(Chunk.SECONDS, 4).putInt((int) message.time().getEpochSecond());
    chunk(Chunk.MICROSECONDS, 4).putInt(message.time().get(ChronoField.MICRO_OF_SECOND));
    chunk(Chunk.PAYLOAD_TYPE, 1).put((byte) packet.hepType());
    chunk(Chunk.CAPTURE_ID, 4).putInt((int) config.captureId());
    config.password().ifPresent(password -> chunk(Chunk.PASSWORD, password.getBytes(UTF_8)));
    chunk(Chunk.CORRELATION_ID, message.callId().getBytes(UTF_8));
    chunk(Chunk.PAYLOAD, packet.payload());
    out.putChar(4, (char) out.position());
  }

  private void chunk(Chunk chunk, byte[] content) {
    chunk(chunk, content.length).put(content);
  }

  /** Writes the header: vendor 0, the type, and a length that counts the header. */
  private ByteBuffer chunk(Chunk chunk, int length) {
    return out.putChar((char) 0).putChar((char) chunk.type).putChar((char) (6 + length));
  }
}
