import { describeAdapter } from '../adapter.js';
import { GuardedDevice } from './guarded-device.js';
import { shapeFor, type WorkShape, USEFUL_WORKGROUP_BYTES } from './shape.js';
import { Workspace } from './workspace.js';

/** Opens a device, and runs `build` on it. If that succeeds, the device is the caller's to destroy. */
export async function openWorkspace<Built>(
  found: GPUAdapter,
  build: (workspace: Workspace) => Promise<Built>,
  overrides: Partial<WorkShape> = {},
  limits: Readonly<Record<string, number>> = {},
): Promise<{ guarded: GuardedDevice; built: Built }> {
  const maxComputeWorkgroupStorageSize = Math.min(
    found.limits.maxComputeWorkgroupStorageSize,
    overrides.workgroupBytes ?? USEFUL_WORKGROUP_BYTES,
  );
  const device = await found.requestDevice({
    requiredLimits: { ...limits, maxComputeWorkgroupStorageSize },
  });
  const guarded = new GuardedDevice(device);
  try {
    const software = overrides.software ?? describeAdapter(found).software;
    const shape = { ...shapeFor(device.limits, software), ...overrides };
    return { guarded, built: await guarded.guard(() => build(new Workspace(device, shape))) };
  } catch (error) {
    device.destroy();
    throw error;
  }
}
