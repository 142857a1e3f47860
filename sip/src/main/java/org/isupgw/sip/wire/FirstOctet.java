package org.isupgw.sip.wire;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.function.Consumer;

/** Tells TLS from TCP, on a port where the one drains while the other is in service. */
final class FirstOctet extends ByteToMessageDecoder {
  /** The content type of a ClientHello's record, with which no SIP message begins. */
  private static final int HANDSHAKE = 22;

  private final Consumer<Flow.Transport> found;

  /** {@code found} adds the handlers that get all the octets. */
  FirstOctet(Consumer<Flow.Transport> found) {
    this.found = found;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    boolean secure = in.getByte(in.readerIndex()) == HANDSHAKE;
    found.accept(secure ? Flow.Transport.TLS : Flow.Transport.TCP);
    context.pipeline().remove(this);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    var unused = context.close();
  }
}
