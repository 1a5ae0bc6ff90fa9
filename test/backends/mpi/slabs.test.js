import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Slabs } from '../../../src/backends/mpi/slabs.js'

const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, k) => from + k)

const grids = fc
  .record({
    planes: fc.integer({ min: 4, max: 200 }),
    halo: fc.integer({ min: 1, max: 2 }),
    ranks: fc.integer({ min: 1, max: 70 }),
    halvings: fc.integer({ min: 0, max: 8 }),
    wraps: fc.boolean(),
  })
  .map(({ planes, halo, ranks, halvings, wraps }) => {
    const level = (k) => ({ shape: [Math.ceil(planes / 2 ** k)], halo: [k > 0 ? 1 : halo], wraps, halvings: k })
    return {
      ranks: range(0, ranks),
      slabs: new Slabs(level(0), ranks),
      fine: level(halvings),
      coarse: level(halvings + 1),
    }
  })

const forAll = (check) => fc.assert(fc.property(grids, check), { numRuns: 300 })

function planesOf(slabs, lattice, rank, beyond = 0) {
  const { from, to } = slabs.clip({ lattice, from: [-beyond], to: [lattice.shape[0] + beyond] }, rank)
  return range(from[0], to[0]).map((plane) => plane + 0)
}

test('every plane, those beyond the ends too, is computed by one rank', () =>
  forAll(({ ranks, slabs, fine }) => {
    const [planes, halo] = [fine.shape[0], fine.halo[0]]
    expect(ranks.flatMap((rank) => planesOf(slabs, fine, rank, halo))).toEqual(range(-halo, planes + halo))
  }))

test('a plane is copied from its owner, round the end if the lattice wraps', () =>
  forAll(({ slabs, fine }) => {
    const isSound = ({ owner, plane, place }) =>
      planesOf(slabs, fine, owner).includes(plane) && (place - plane) % fine.shape[0] === 0
    expect(slabs.copiesOf(fine).filter((copy) => !isSound(copy))).toEqual([])
  }))

test('a rank has all that stencils, restriction and prolongation read', () =>
  forAll(({ ranks, slabs, fine, coarse }) => {
    const lacking = (lattice, readsOf) => {
      const copies = slabs.copiesOf(lattice)
      return ranks.flatMap((rank) => {
        const halo = copies.filter(({ reader }) => reader === rank).map(({ place }) => place)
        const held = new Set([...planesOf(slabs, lattice, rank), ...halo])
        return readsOf(rank).filter((i) => !held.has(i) && (lattice.wraps || (i >= 0 && i < lattice.shape[0])))
      })
    }
    const [reach, own] = [fine.halo[0], (lattice, rank) => planesOf(slabs, lattice, rank)]
    expect(lacking(fine, (rank) => own(fine, rank).flatMap((i) => range(i - reach, i + reach + 1)))).toEqual([])
    expect(lacking(fine, (rank) => own(coarse, rank).flatMap((i) => [2 * i, 2 * i + 1]))).toEqual([])
    expect(lacking(coarse, (rank) => own(fine, rank).map((i) => i >> 1))).toEqual([])
  }))

test('slabs are even, and ranks are left over sooner than get one thinner than the stencil', () => {
  const lattice = { shape: [17], halo: [2], wraps: false, halvings: 0 }
  expect(new Slabs(lattice, 2).cutsOf(lattice)).toEqual([0, 8, 17])
  expect(new Slabs(lattice, 5).cutsOf(lattice)).toEqual([0, 5, 11, 17, 17, 17])
})
