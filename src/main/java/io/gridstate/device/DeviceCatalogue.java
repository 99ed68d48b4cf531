package io.gridstate.device;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;

/** The built-in device types, followed by those that {@link ServiceLoader} finds. */
public final class DeviceCatalogue {
    private final Map<String, DeviceType> types = new LinkedHashMap<>();

    private DeviceCatalogue() {}

    public static DeviceCatalogue load() {
        return load(Thread.currentThread().getContextClassLoader());
    }

    /** Refuses two types of one name with an IllegalStateException. */
    public static DeviceCatalogue load(ClassLoader loader) {
        DeviceCatalogue catalogue = new DeviceCatalogue();
        List.of(new Smib(), new GridForming(), new GridFollowing(), new TwoAxisMachine(), new RoundRotorMachine())
                .forEach(catalogue::add);
        ServiceLoader.load(DeviceType.class, loader).forEach(catalogue::add);
        return catalogue;
    }

    public List<DeviceType> all() {
        return List.copyOf(types.values());
    }

    public Optional<DeviceType> find(String name) {
        return Optional.ofNullable(types.get(name));
    }

    private void add(DeviceType type) {
        String name = type.schema().name();
        DeviceType earlier = types.putIfAbsent(name, type);
        if (earlier != null) {
            throw new IllegalStateException("the device type `%s` is defined by both %s and %s"
                    .formatted(
                            name, earlier.getClass().getName(), type.getClass().getName()));
        }
    }
}
