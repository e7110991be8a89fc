package dev.shardsort.worker.wire;

import akka.serialization.ByteBufferSerializer;
import akka.serialization.SerializerWithStringManifest;
import java.nio.ByteBuffer;

/** Gives Akka the {@link WireCodec}. It writes straight into Artery's buffers. */
public final class KryoSerializer extends SerializerWithStringManifest
    implements ByteBufferSerializer {
  /** Any number above those that Akka reserves; it never changes. */
  private static final int IDENTIFIER = 7700;

  @Override
  public int identifier() {
    return IDENTIFIER;
  }

  @Override
  public String manifest(Object message) {
    return "";
  }

  @Override
  public byte[] toBinary(Object message) {
    return WireCodec.encode(message);
  }

  @Override
  public void toBinary(Object message, ByteBuffer buffer) {
    WireCodec.encode(message, buffer);
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) {
    return WireCodec.decode(bytes);
  }

  @Override
  public Object fromBinary(ByteBuffer buffer, String manifest) {
    return WireCodec.decode(buffer);
  }
}
