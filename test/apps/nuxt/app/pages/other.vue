<template>
  <div>
    <TheControls />
    <OneProbe name="other" />
  </div>
</template>
