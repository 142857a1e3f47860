package org.isupgw.sip.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import java.time.Duration;
import java.util.List;
import org.isupgw.mapping.sip.HeaderLines;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;

/** Cuts a stream into SIP messages by their Content-Length (RFC 3261 18.3). */
public final class SipFramer extends ByteToMessageDecoder {
  public static final int MAX_MESSAGE = 65_535;

  /** A message that is cut short would otherwise swallow the start of the next. */
  static final int SECONDS_TO_COMPLETE = 10;

  /** The time for the refusal of too long a message to leave, before its connection is closed. */
  static final int SECONDS_TO_REFUSE = 2;

  private static final byte[] BLANK_LINE = {'\r', '\n', '\r', '\n'};

  /** Stands for the length of a message that is too long, after which nothing more is read. */
  private static final int ENDLESS = Integer.MAX_VALUE;

  private int searched;
  private int length = -1;
  private final Timer deadline;

  SipFramer(Scheduler clock) {
    deadline = new Timer(clock);
  }

  /** What a Content-Length says: -1 if it is no number, and at most one more than can be. */
  public static int bodyLength(String value) {
    boolean digits = !value.isEmpty();
    for (int i = 0; digits && i < value.length(); i++) {
      digits = value.charAt(i) >= '0' && value.charAt(i) <= '9';
    }
    return digits ? Math.min(HeaderValue.number(value).orElse(ENDLESS), MAX_MESSAGE + 1) : -1;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (length == ENDLESS) {
      in.skipBytes(in.readableBytes());
      return;
    }
    if (searched == 0 && skipLineEnds(context, in)) {
      return;
    }
    if (length < 0) {
      length = measure(in);
    }
    if (length > MAX_MESSAGE || (length < 0 && in.readableBytes() > MAX_MESSAGE)) {
      // Its start is enough for the scanner to see what is wrong, and for a 513.
      int kept = Math.min(in.readableBytes(), MAX_MESSAGE + 1);
      out.add(ByteBufUtil.getBytes(in, in.readerIndex(), kept));
      in.skipBytes(in.readableBytes());
      length = ENDLESS;
      deadline.stop();
      closeAfter(SECONDS_TO_REFUSE, context);
      return;
    }
    if (length < 0 || in.readableBytes() < length) {
      closeAfter(SECONDS_TO_COMPLETE, context);
      return;
    }
    out.add(ByteBufUtil.getBytes(in.readSlice(length)));
    length = -1;
    searched = 0;
    deadline.stop();
  }

  @Override
  protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    deadline.stop();
    if (in.isReadable()) {
      in.skipBytes(in.readableBytes());
      throw new CorruptedFrameException("the connection ended within a message");
    }
  }

  /** Passes over line ends between messages, and answers a keep-alive (RFC 5626 4.4.1). */
  private static boolean skipLineEnds(ChannelHandlerContext context, ByteBuf in) {
    int start = in.readerIndex();
    while (in.isReadable() && isLineEnd(in.getByte(in.readerIndex()))) {
      in.skipBytes(1);
    }
    if (in.readerIndex() - start >= BLANK_LINE.length && context.channel().isWritable()) {
      var unused = context.writeAndFlush(Unpooled.wrappedBuffer(BLANK_LINE, 0, 2));
    }
    return in.readerIndex() > start;
  }

  private static boolean isLineEnd(byte octet) {
    return octet == '\r' || octet == '\n';
  }

  /** The length of the next message, or -1 while its headers are incomplete. */
  private int measure(ByteBuf in) {
    int head = endOfHeaders(in);
    if (head < 0) {
      return -1;
    }
    int firstLine = in.bytesBefore((byte) '\n') + 1;
    HeaderLines lines =
        new HeaderLines(ByteBufUtil.getBytes(in, in.readerIndex(), head), firstLine);
    while (lines.advance()) {
      if (lines.name().equalsIgnoreCase("Content-Length")) {
        return head + Math.max(0, bodyLength(lines.value()));
      }
    }
    return head;
  }

  /** The length up to and with the first empty line, or -1. It goes on where it left off. */
  private int endOfHeaders(ByteBuf in) {
    int start = in.readerIndex();
    int at = in.indexOf(start + searched, in.writerIndex(), (byte) '\n');
    searched = in.readableBytes();
    // A message begins with no line end, so there is an octet before each.
    for (; at >= 0; at = in.indexOf(at + 1, in.writerIndex(), (byte) '\n')) {
      if (in.getByte(in.getByte(at - 1) == '\r' ? at - 2 : at - 1) == '\n') {
        return at + 1 - start;
      }
    }
    return -1;
  }

  private void closeAfter(int seconds, ChannelHandlerContext context) {
    deadline.startUnlessRunning(
        Duration.ofSeconds(seconds),
        () -> {
          var unused = context.close();
        });
  }
}
