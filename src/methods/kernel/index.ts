import type { Method } from '../method.js'
import { rkhsBoundaryLayer } from './rkhs-boundary-layer.js'
import { rkhsInterface } from './rkhs-interface.js'
import { rkhsSpaceTime } from './rkhs-space-time.js'
import { transmissionJacobi } from './transmission-jacobi.js'

export const KERNEL_METHODS: readonly Method[] = [rkhsInterface, rkhsBoundaryLayer, rkhsSpaceTime, transmissionJacobi]
