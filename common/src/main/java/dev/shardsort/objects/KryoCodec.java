package dev.shardsort.objects;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import com.esotericsoftware.kryo.serializers.MapSerializer;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import dev.shardsort.Codec;
import dev.shardsort.SortException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.objenesis.strategy.StdInstantiatorStrategy;

/**
 * Writes an object with Kryo, after its length.
 *
 * @param <T> the type of the objects
 */
public final class KryoCodec<T> implements Codec<T> {
  private static final int FIRST_BYTES = 1 << 12;

  private final Class<T> type;
  private final Queue<Coder> idle = new ConcurrentLinkedQueue<>();

  public KryoCodec(Class<T> type) {
    this.type = type;
    idle.add(new Coder(type));
  }

  @Override
  public void write(T value, DataOutput out) throws IOException {
    Coder coder = take();
    coder.output.reset();
    try {
      coder.writeClassAndObject(coder.output, value);
    } catch (KryoException | InaccessibleObjectException e) {
      throw new SortException(
          SortException.Kind.USAGE,
          "Kryo cannot write a "
              + type.getName()
              + ", for the reason in the cause; copy views such as keySet() into plain collections, or write a Codec",
          e);
    }
    out.writeInt(coder.output.position());
    out.write(coder.output.getBuffer(), 0, coder.output.position());
    idle.add(coder);
  }

  @Override
  public T read(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    Coder coder = take();
    T value = type.cast(coder.readClassAndObject(new Input(bytes)));
    idle.add(coder);
    return value;
  }

  private Coder take() {
    Coder coder = idle.poll();
    return coder != null ? coder : new Coder(type);
  }

  /** For what {@link Stream#toList} gives. Kryo's own serializer fails on a null in it. */
  private static final class FixedList extends Serializer<List<?>> {
    @Override
    public void write(Kryo kryo, Output output, List<?> list) {
      kryo.writeObject(output, list.toArray());
    }

    @Override
    public List<?> read(Kryo kryo, Input input, Class<? extends List<?>> type) {
      return Stream.of(kryo.readObject(input, Object[].class)).toList();
    }
  }

  /** A Kryo for one thread at a time. It reads only what this process has written. */
  @SuppressWarnings("rawtypes") // Kryo's own methods have them.
  private static final class Coder extends Kryo {
    private final Output output = new Output(FIRST_BYTES, -1);

    Coder(Class<?> type) {
      setRegistrationRequired(false);
      setReferences(true);
      setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
      setClassLoader(
          Objects.requireNonNullElse(
              type.getClassLoader(), Thread.currentThread().getContextClassLoader()));
      addDefaultSerializer(Stream.empty().toList().getClass(), new FixedList());
      if (!type.isInterface() && !Modifier.isAbstract(type.getModifiers())) {
        register(type);
      }
    }

    /** Kryo would try to make and fill even a view, or a collection that cannot be changed. */
    @Override
    public Serializer<?> getDefaultSerializer(Class type) {
      Serializer<?> usual = super.getDefaultSerializer(type);
      boolean fills =
          usual.getClass() == CollectionSerializer.class || usual.getClass() == MapSerializer.class;
      if (!fills
          || !type.getName().startsWith("java.")
          || Stream.of(type.getConstructors()).anyMatch(made -> made.getParameterCount() == 0)) {
        return usual;
      }
      return new JavaSerializer();
    }

    /** The fields of the JDK's classes cannot be reached without a flag. */
    @Override
    protected Serializer<?> newDefaultSerializer(Class type) {
      return type.getName().startsWith("java.") && Serializable.class.isAssignableFrom(type)
          ? new JavaSerializer()
          : super.newDefaultSerializer(type);
    }
  }
}
